import * as z from 'zod';
import { orderKeyOf } from './decimal.ts';

/** The values of a tenant's own fields, as a record holds them under `custom`. */

export type CustomValue = string | boolean | string[];
export type CustomValues = Record<string, CustomValue>;

export const customView = z.record(z.string(), z.union([z.string(), z.boolean(), z.array(z.string())]));

/** Passes anything, since only the tenant's definitions can judge it; see domain/fields/write.ts. */
export const customInput = z.unknown().meta({
  type: 'object',
  description: "The values of the tenant's own fields, by key.",
  additionalProperties: { type: ['string', 'number', 'boolean', 'array', 'null'], items: { type: 'string' } },
}) as unknown as z.ZodType<CustomValues, Record<string, CustomValue | number | null>>;

/** A key can be `constructor`. */
export const customAt = (values: CustomValues | undefined, key: string) =>
  values && Object.hasOwn(values, key) ? values[key] : undefined;

/** What filters compare numbers by. It goes by a value's look, so that a record can be written without its definitions. */
export function orderKeysOf(values: CustomValues | undefined): Record<string, string> | undefined {
  let keys: Record<string, string> | undefined;
  for (const key in values) {
    const value = values[key];
    const orderKey = typeof value === 'string' && orderKeyOf(value);
    if (!orderKey) continue;
    keys ??= {};
    keys[key] = orderKey;
  }
  return keys;
}
