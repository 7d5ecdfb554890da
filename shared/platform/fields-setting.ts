import * as z from 'zod';
import { definitionFaults, definitionShape, fieldKey, fieldKind, MOST_FIELDS } from '../values/field-definition.ts';
import { isPlainObject } from '../values/text-keyed.ts';

const field = z
  .strictObject({ kind: fieldKind.default('customers'), key: fieldKey, ...definitionShape })
  .superRefine((definition, context) => {
    for (const { field, message } of definitionFaults(definition))
      context.addIssue({ code: 'custom', path: [field], message });
  });

/** `{"customers": {"tier": {…}}}` as `[{"kind": "customers", "key": "tier", …}]`. */
function asList(given: unknown): unknown {
  if (!isPlainObject(given)) return given;
  return Object.entries(given).flatMap(([kind, fields]) =>
    Object.entries(Object(fields)).map(([key, definition]) => ({ kind, key, ...Object(definition) })),
  );
}

function parseJson(json: string, context: z.RefinementCtx): unknown {
  try {
    return asList(JSON.parse(json));
  } catch {
    context.addIssue({
      code: 'custom',
      message: 'must be JSON, such as [{"key":"tier","label":"Tier","type":"text"}]',
    });
    return z.NEVER;
  }
}

/** The setting FIELDS: definitions that every tenant has. */
export const fieldsSetting = z
  .string()
  .default('[]')
  .transform(parseJson)
  .pipe(
    z
      .array(field, { error: 'must be a list of field definitions' })
      .refine(
        (fields) => new Set(fields.map(({ kind, key }) => `${kind}/${key}`)).size === fields.length,
        'must give each key of a kind once',
      )
      .refine(
        (fields) => [...Map.groupBy(fields, ({ kind }) => kind).values()].every(({ length }) => length <= MOST_FIELDS),
        `must hold at most ${MOST_FIELDS} fields of a kind`,
      ),
  );
