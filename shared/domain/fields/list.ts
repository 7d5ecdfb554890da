import * as z from 'zod';
import { type Caller, hasKind } from '../../platform/caller.ts';
import type { Services } from '../../platform/services.ts';
import { fieldKind } from '../../values/field-definition.ts';
import { flag, pageQuery } from '../../values/paging.ts';
import { invalid, notFound } from '../../values/problems.ts';
import { currentFields, optionsOf } from './catalog.ts';
import { type Field, type FieldAddress, fieldView, isAt, viewOf } from './field.ts';

const OPTIONS_A_PAGE = 25_000;

export const fieldsQuery = z.strictObject({
  kind: fieldKind.optional(),
  archived: flag.default(false).describe('Lists the archived fields too.'),
  options: flag.default(true).describe('With false, leaves the options out, and all fields fit on one page.'),
  cursor: pageQuery.shape.cursor,
});

export const fieldsPage = z.object({
  items: z.array(fieldView),
  nextCursor: z.string().optional().describe(`A page ends after ${OPTIONS_A_PAGE} options.`),
});

const cursorOf = ({ kind, key }: Field) => `${kind}.${key}`;

const wholeView = async (services: Services, tenantId: string, field: Field) =>
  viewOf(field, await optionsOf(services, tenantId, field));

/** In the order in which they were first defined. No field ever leaves that order, so a cursor can name the next one. */
export async function listFields(services: Services, caller: Caller, query: z.output<typeof fieldsQuery>) {
  const { tenantId } = caller;
  const all = (await currentFields(services, tenantId)).filter(({ kind }) => hasKind(caller, kind));
  const start = query.cursor === undefined ? 0 : all.findIndex((field) => cursorOf(field) === query.cursor);
  if (start < 0) {
    const message = 'This cursor does not belong to this list. Start again without it.';
    throw invalid([{ field: 'cursor', code: 'invalid_cursor', message }]);
  }
  const fields = all
    .slice(start)
    .filter(({ kind, archived }) => kind === (query.kind ?? kind) && (query.archived || !archived));
  if (!query.options) return { items: fields.map((field) => viewOf(field)) };

  let options = 0;
  const next = fields.find(({ optionCount = 0 }) => {
    options += optionCount;
    return options > OPTIONS_A_PAGE;
  });
  const page = next ? fields.slice(0, fields.indexOf(next)) : fields;
  return {
    items: await Promise.all(page.map((field) => wholeView(services, tenantId, field))),
    nextCursor: next && cursorOf(next),
  };
}

export async function getField(services: Services, tenantId: string, address: FieldAddress) {
  const field = (await currentFields(services, tenantId)).find(isAt(address));
  if (!field) throw notFound('field');
  return wholeView(services, tenantId, field);
}
