import type * as z from 'zod';
import type { Caller } from '../../platform/caller.ts';
import { trySaveEntry } from '../../platform/jobs/entries.ts';
import type { Services } from '../../platform/services.ts';
import { untilUncontested } from '../../platform/store/save.ts';
import { type Fault, quoted } from '../../values/faults.ts';
import { definitionFaults, MOST_FIELDS } from '../../values/field-definition.ts';
import { sameJson } from '../../values/ids.ts';
import { invalid, notFound, Problem } from '../../values/problems.ts';
import { type CatalogHead, headIdOf, headOf, optionsOf, ownFields, withShared } from './catalog.ts';
import { type Field, type FieldAddress, type fieldInput, isAt, viewOf } from './field.ts';
import { patternFaults } from './patterns.ts';
import { newEntry, retireSnapshot, writeSnapshot } from './snapshots.ts';

/** Is given the field as it is, and all the fields of its kind. */
type Change = (earlier: Field | undefined, ofKind: readonly Field[]) => Promise<Field>;

/** Gives nothing when another change got in between. */
async function tryChange(services: Services, { tenantId, id: by }: Caller, address: FieldAddress, change: Change) {
  const { store, config } = services;
  const head = await headOf(services, tenantId);
  const own = await ownFields(services, tenantId, head?.document.version);
  const ofKind = withShared(config, own).filter(({ kind }) => kind === address.kind);
  const earlier = ofKind.find(isAt(address));
  if (earlier?.shared) {
    const detail = `The field ${quoted(address.key)} comes from the setting FIELDS, and can be changed only there.`;
    throw new Problem('wrong_state', detail);
  }
  const field = await change(earlier, ofKind);
  if (sameJson(field, earlier)) return field;

  const fields = earlier ? own.with(own.indexOf(earlier), field) : [...own, field];
  const version = await writeSnapshot(services, tenantId, by, fields);
  const next: CatalogHead = { ...newEntry(tenantId, headIdOf(tenantId), by), version };
  const isSaved = await trySaveEntry(store, next, head?.etag);
  const replaced = isSaved ? [head?.document.version, earlier?.optionsId] : [version];
  for (const id of replaced) if (id && id !== field.optionsId) await retireSnapshot(services, tenantId, id);
  return isSaved && field;
}

/** Programs define many fields at once. Those of one process take turns, where they would all write and most lose. */
const lastInLine = new Map<string, Promise<unknown>>();

async function changeField(services: Services, caller: Caller, address: FieldAddress, change: Change): Promise<Field> {
  const { tenantId } = caller;
  const run = () => untilUncontested(() => tryChange(services, caller, address, change));
  const own = (lastInLine.get(tenantId) ?? Promise.resolve()).then(run, run);
  lastInLine.set(tenantId, own);
  try {
    return await own;
  } finally {
    if (lastInLine.get(tenantId) === own) lastInLine.delete(tenantId);
  }
}

type FieldInput = z.output<typeof fieldInput>;

const addressFaults = (address: FieldAddress, input: FieldInput): Fault[] =>
  (['kind', 'key'] as const)
    .filter((field) => input[field] !== undefined && input[field] !== address[field])
    .map((field) => ({ field, code: 'invalid_value', message: 'Must be as in the path. It never changes.' }));

/** Creates a field, replaces its definition, or brings it back from the archive. */
export async function defineField(services: Services, caller: Caller, address: FieldAddress, input: FieldInput) {
  const faults = [
    ...addressFaults(address, input),
    ...definitionFaults(input),
    ...(await patternFaults(input.pattern)),
  ];
  if (faults.length > 0) throw invalid(faults);
  const { label, type, required, aliases, min, max, pattern } = input;
  const options = input.options?.length
    ? input.options.map(({ value, label = value, aliases }) => ({ value, label, aliases }))
    : undefined;

  let optionsId: string | undefined;
  const field = await changeField(services, caller, address, async (earlier, ofKind) => {
    if (earlier && earlier.type !== type) {
      const message = `The field ${quoted(address.key)} has the type ${earlier.type}, which never changes. Use another key.`;
      throw new Problem('wrong_state', message, [{ field: 'type', code: 'unchangeable', message }]);
    }
    if (ofKind.filter((other) => other !== earlier && !other.archived).length >= MOST_FIELDS)
      throw new Problem('too_many_fields', `There can be ${MOST_FIELDS} fields of ${address.kind}. Archive one first.`);
    const isSame = earlier && sameJson(await optionsOf(services, caller.tenantId, earlier), options);
    if (options && !isSame) optionsId ??= await writeSnapshot(services, caller.tenantId, caller.id, options);
    const stored = { optionsId: isSame ? earlier.optionsId : optionsId, optionCount: options?.length };
    return { ...address, label, type, required, aliases, min, max, pattern, ...stored };
  });
  return viewOf(field, options);
}

export async function archiveField(services: Services, caller: Caller, address: FieldAddress): Promise<void> {
  await changeField(services, caller, address, async (earlier) => {
    if (!earlier) throw notFound('field');
    return { ...earlier, archived: true };
  });
}
