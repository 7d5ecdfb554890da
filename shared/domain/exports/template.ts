import * as z from 'zod';
import { headingsOf } from '../../files/mapping/custom-names.ts';
import { BOM, csvLine } from '../../files/spreadsheet/csv.ts';
import { EXPORT_COLUMNS } from '../../files/spreadsheet/export-columns.ts';
import type { Services } from '../../platform/services.ts';
import { type FieldKind, fieldKind } from '../../values/field-definition.ts';
import { currentFields } from '../fields/catalog.ts';

export const templateAddress = z.object({ kind: fieldKind });

export const templateView = z
  .object({ columns: z.array(z.string()), csv: z.string().describe('The same as the text of a file.') })
  .meta({ id: 'Template' });

/** A full name has its two parts, and nobody types JSON. */
const NOT_FOR_TYPING = ['name', 'contacts'];

export async function templateOf(services: Services, tenantId: string, kind: FieldKind) {
  const custom = (await currentFields(services, tenantId)).filter((field) => field.kind === kind && !field.archived);
  const builtIn = EXPORT_COLUMNS[kind].fields.filter(
    ({ field, readOnly }) => !readOnly && !NOT_FOR_TYPING.includes(field),
  );
  const columns = [...builtIn.map(({ label }) => label), ...headingsOf(kind, custom).values()];
  return { columns, csv: BOM + csvLine(columns) };
}
