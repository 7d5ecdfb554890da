import * as z from 'zod';
import {
  type Definition,
  definitionShape,
  type FieldKind,
  fieldKey,
  fieldKind,
  type Option,
} from '../../values/field-definition.ts';

/** A definition without its options, of which there can be thousands. `optionsOf` loads them. */
export interface Field extends Readonly<Omit<Definition, 'options'>> {
  readonly kind: FieldKind;
  readonly key: string;
  readonly archived?: true;
  /** It comes from the setting FIELDS. */
  readonly shared?: true;
  /** The entry that holds its options. */
  readonly optionsId?: string;
  readonly optionCount?: number;
}

export const fieldAddress = z.object({ kind: fieldKind, key: fieldKey });
export type FieldAddress = z.output<typeof fieldAddress>;

export const isAt = (address: FieldAddress) => (field: FieldAddress) =>
  field.kind === address.kind && field.key === address.key;

const ignored = z.unknown().optional().describe('Read-only; ignored.');

/** A field as the API returned it can be sent back as it is. */
export const fieldInput = z
  .strictObject({
    ...definitionShape,
    kind: fieldKind.optional().describe('If given, as in the path.'),
    key: z.string().optional().describe('If given, as in the path.'),
    archived: ignored,
    shared: ignored,
    optionCount: ignored,
  })
  .meta({ id: 'FieldInput' });

const bound = z.union([z.number(), z.string()]).optional();
const aliases = z.array(z.string()).optional();

export const fieldView = z
  .object({
    kind: fieldKind,
    key: z.string(),
    label: z.string(),
    type: definitionShape.type,
    required: z.boolean().optional(),
    aliases,
    min: bound,
    max: bound,
    pattern: z.string().optional(),
    options: z.array(z.object({ value: z.string(), label: z.string(), aliases })).optional(),
    optionCount: z.int().optional(),
    shared: z.boolean().optional().describe('It comes from the setting FIELDS, and the tenant cannot change it.'),
    archived: z.boolean().optional().describe('Records keep its values, and take no new ones.'),
  })
  .meta({ id: 'Field' });

export const viewOf = ({ optionsId: _, ...field }: Field, options?: readonly Option[]): z.output<typeof fieldView> => ({
  ...field,
  options: options?.map(({ value, label = value, aliases }) => ({ value, label, aliases })),
});
