import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { fieldsSchema } from '../../../shared/domain/customers/fields.ts';
import { soundFields } from '../../../shared/domain/customers/sound-fields.ts';
import { withoutBlanks } from '../../../shared/values/merge.ts';
import { soundText } from '../../../shared/values/text.ts';

const ODD = [
  '',
  ' ',
  ' a ',
  '\u00a0a',
  'a\0',
  'a\tb',
  'e\u0301',
  '\ud800',
  '\ufffd',
  '李',
  'x'.repeat(256),
  'x'.repeat(1001),
];
const mostly = (...usual) =>
  fc.oneof(
    { weight: 6, arbitrary: fc.constantFrom(...usual) },
    { weight: 1, arbitrary: fc.constantFrom(...ODD, null, 0, 5, {}, []) },
  );
const some = (shape) => fc.record(shape, { requiredKeys: [], noNullPrototype: true });
const line = mostly('Ann', 'José Müller');

const input = some({
  metadata: fc.dictionary(fc.constantFrom('note', ' note', '__proto__', '7', ''), line, { maxKeys: 2 }),
  custom: mostly({ tier: 'gold', tags: [] }, { on: false }, { blank: '' }),
  creditLimit: mostly('12.50', '-0.00', '007.5', '1.23456', ' 1 ', '1234567890123456.00'),
  email: mostly(
    'Ann.B+c@x-y.example',
    'zoë@x.example',
    'a@b',
    'a..b@x.example',
    'a@x.123',
    `${'a'.repeat(250)}@x.example`,
  ),
  address: fc.oneof(some({ country: line, city: line }), some({ line1: line, street: line }), mostly(null)),
  externalId: line,
  name: line,
});

test('the shortcut gives what the schema gives, in the same order, or leaves the row to it', async () => {
  const taken = (await fc.sample(input, { seed: 20266, numRuns: 20_000 })).filter((given) => {
    const fields = soundFields(given);
    if (fields) expect(JSON.stringify(fields)).toBe(JSON.stringify(withoutBlanks(fieldsSchema.parse(given))));
    return fields;
  });
  expect(taken.length).toBeGreaterThan(300);
});

test('it takes a row that has every field but contacts', () => {
  const lines = (shape) => Object.fromEntries(Object.keys(shape).map((name) => [name, name]));
  const { contacts: _, ...given } = {
    ...lines(fieldsSchema.shape),
    address: lines(fieldsSchema.shape.address.unwrap().unwrap().shape),
    email: 'a@x.example',
    creditLimit: '1.00',
    custom: { a: 'b' },
    metadata: { a: 'b' },
  };
  expect(JSON.stringify(soundFields(given))).toBe(JSON.stringify(given));
});

test('no letter that passes as plain is changed by trimming or normalising', () => {
  const letters = Array.from({ length: 0x400 }, (_, code) => String.fromCharCode(code)).slice(1);
  const texts = letters.flatMap((letter) => [letter, `e${letter}`, `a${letter}b`]);
  expect(texts.map((text) => soundText(text, 3))).toEqual(texts.map((text) => text.trim().normalize('NFC')));
});
