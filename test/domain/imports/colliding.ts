/** Files and stored customers from so few values that they meet each other all the time. */
import * as fc from 'fast-check';
import { expect } from 'vitest';
import { createCustomer } from '../../../shared/domain/customers/edit.ts';

export const RUNS = Number(process.env.CURBSIDE_PROPERTY_RUNS ?? 10);

const cell = (...values) => fc.constantFrom('', ...values);
const row = fc.tuple(
  cell('A', 'B', 'C', 'D'),
  cell('a@x.example', 'A@x.example', 'b@x.example', 'c@x.example', 'bad'),
  cell('Ann', 'Bo'),
  cell('Oslo', 'Rome'),
  cell('1', '2'),
);
export const rows = fc.array(
  row.filter((cells) => cells.some(Boolean)),
  { minLength: 1, maxLength: 9 },
);
export const mode = fc.constantFrom('upsert', 'upsert', 'create', 'update');
export const fileOf = (lines) => ['id,email,name,city,tier', ...lines.map(String)].join('\n');

export async function withCustomers(world, stored) {
  for (const [externalId, email, name, city, tier] of stored) {
    await createCustomer(world.plain, world.caller, {
      externalId,
      email,
      name: name || 'Stored',
      address: { city },
      metadata: { tier },
    }).catch((error) => expect(['key_taken', 'validation_failed']).toContain(error.code));
  }
  return world;
}
