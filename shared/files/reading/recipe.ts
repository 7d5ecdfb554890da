import * as z from 'zod';
import { digest } from '../../values/ids.ts';
import { textKeyed } from '../../values/text-keyed.ts';
import { isCustom, type Mapping, metadataNamer } from '../mapping/fields.ts';
import type { Traits } from '../mapping/traits.ts';
import type { ReadOptions } from './request.ts';

export const VALUE_OPTIONS = [
  'dateFormat',
  'decimal',
  'currency',
  'debit',
  'amountUnit',
  'round',
  'unpaid',
  'timeZone',
] as const;

export type ValueOptions = Pick<ReadOptions, (typeof VALUE_OPTIONS)[number]>;

export const columnWays = textKeyed(z.enum(['.', ',', 'dmy', 'mdy', 'ymd', 'ddmmyy', 'mmddyy', 'yymmdd']));

/** By column name: the decimal mark or date format of a column that is one of the tenant's own fields. */
export type ColumnWays = z.output<typeof columnWays>;

/** All that turns a row's cells into a record. Imports store it, so that a file can be read the same way again. */
export interface Recipe {
  readonly mapping: Mapping;
  readonly traits: Traits;
  readonly options: ValueOptions;
  readonly ways?: ColumnWays;
  /** As release 1 read: no placeholder is blank, no cell is repaired, and a number's format gives no sign. */
  readonly literal?: boolean;
}

/**
 * The mapping as it would be had the tenant no fields of its own, with their columns as metadata. A transaction without
 * a reference is known by what this reads, so no change to a definition can make it pass for a new one.
 */
export function withoutCustom(mapping: Mapping): Mapping {
  const asMetadata = metadataNamer(Object.values(mapping));
  return Object.fromEntries(
    Object.entries(mapping).map(([column, field]) => [column, isCustom(field) ? asMetadata(column) : field]),
  );
}

/** The same for recipes that make the same of any row. Those options apart which only say how a file is written. */
export function keyOfRecipe({
  mapping,
  traits,
  options: { debit, amountUnit, round, timeZone },
  literal,
}: Recipe): string {
  return digest(withoutCustom(mapping), traits, { debit, amountUnit, round, timeZone }, literal).slice(0, 10);
}
