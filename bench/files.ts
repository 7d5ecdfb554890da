import { createWriteStream } from 'node:fs';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { odsParts, odsRows, xmlRecords } from '../test/support/formats.ts';
import { writeWorkbook, zipStream } from '../test/support/workbook.ts';

const FIRST = 'Amara José Ingrid Theo Mei Lukas Noor Priya Sanne Kwame Élodie Oliver Beatriz Yusuf Hana Marek'.split(
  ' ',
);
const SYLLABLES = 'ba den ko li mar no pe ra sen ti vo wick an berg cas dor'.split(' ');
const PLACES = [
  ['Leeds', 'United Kingdom'],
  ['Boston', 'United States'],
  ['Köln', 'Germany'],
  ['Porto', 'Portugal'],
] as const;

const COLUMNS = [
  'Customer ID',
  'First name',
  'Last name',
  'Company',
  'Email',
  'Phone',
  'City',
  'Postal code',
  'Country',
  'Credit limit',
];

const SURNAMES = Array.from({ length: 16 ** 4 }, (_, bits) => {
  const surname = [12, 8, 4, 0].map((shift) => SYLLABLES[(bits >>> shift) & 15]).join('');
  return [surname, surname.replace(/^./, (letter) => letter.toUpperCase())];
});

/** Customer number `n`. Ids ascend, as in an export; names and emails come in no order, which is what costs an index. */
export function customer(n: number) {
  const bits = Math.imul(n + 1, 0x9e3779b1) >>> 0;
  const [surname = '', lastName = ''] = SURNAMES[bits >>> 16] ?? [];
  const [city, country] = PLACES[(bits >>> 6) & 3] ?? PLACES[0];
  const email = `${surname}.${n}@example.com`;
  const id = `C${String(n).padStart(8, '0')}`;
  const digits = (length: number) => String(bits % 10 ** length).padStart(length, '0');
  const cells = [
    id,
    FIRST[(bits >>> 12) & 15] ?? '',
    lastName,
    `${lastName} Ltd`,
    email,
    `+1 555 ${digits(7)}`,
    city,
    digits(5),
    country,
    `${bits % 9000}.${digits(2)}`,
  ];
  return { email, cells };
}

function* lines(head: string, count: number, line: (n: number) => string, tail = '') {
  yield head;
  for (let start = 0; start < count; start += 1000) {
    yield Array.from({ length: Math.min(1000, count - start) }, (_, offset) => line(start + offset)).join('');
  }
  yield tail;
}

const csvLines = (rows: number) => lines(`${COLUMNS}\n`, rows, (n) => `${customer(n).cells}\n`);

function* table(rows: number) {
  yield COLUMNS;
  for (let n = 0; n < rows; n++) yield customer(n).cells;
}

/** Generated files in one folder, each written on first use. */
export function filesIn(folder: string) {
  const written = new Map<string, Promise<void>>();
  async function once(name: string, write: (path: string) => Promise<void>): Promise<string> {
    const path = join(folder, name);
    if (!written.has(name)) written.set(name, write(path));
    await written.get(name);
    return path;
  }
  const text = (name: string, pieces: Iterable<string>) =>
    once(name, (path) => pipeline(pieces, createWriteStream(path)));
  const zipped = (name: string, parts: Parameters<typeof zipStream>[0]) =>
    once(name, (path) => pipeline(zipStream(parts), createWriteStream(path)));
  const record = (n: number) =>
    JSON.stringify(Object.fromEntries(customer(n).cells.map((cell, at) => [COLUMNS[at], cell])));

  return {
    folder,
    once,
    text,
    csv: (rows: number, first = 0) =>
      text(
        `customers-${first}-${rows}.csv`,
        lines(`${COLUMNS}\n`, rows, (n) => `${customer(first + n).cells}\n`),
      ),
    /** Every tenth email is bad: half of these alike, and half each in its own way. */
    messyCsv(rows: number) {
      const emailOf = (n: number, email: string) =>
        n % 10 ? email : n % 20 ? email.replace('.com', ',com') : 'ask Bo';
      const line = (n: number) => `${customer(n).cells.with(4, `"${emailOf(n, customer(n).email)}"`)}\n`;
      return text(`messy-${rows}.csv`, lines(`${COLUMNS}\n`, rows, line));
    },
    json: (rows: number) =>
      text(
        `customers-${rows}.json`,
        lines('[', rows, (n) => `${n ? ',' : ''}\n${record(n)}`, ']'),
      ),
    xlsx: (rows: number) => once(`customers-${rows}.xlsx`, (path) => writeWorkbook(path, [{ rows: table(rows) }])),
    zip: (rows: number) => zipped(`customers-${rows}.zip`, { 'customers.csv': csvLines(rows) }),
    ods: (rows: number) => zipped(`customers-${rows}.ods`, odsParts(odsRows(table(rows)))),
    xml: (rows: number) => text(`customers-${rows}.xml`, xmlRecords(table(rows))),
    /** Ten for each customer, spread over the file. */
    transactions(rows: number) {
      const line = (n: number) =>
        `${customer(n % (rows / 10)).email},T${n},2026-0${1 + (n % 9)}-${10 + (n % 19)},${n % 900}.${10 + (n % 90)},EUR\n`;
      return text(`transactions-${rows}.csv`, lines('Email,Reference,Date,Amount,Currency\n', rows, line));
    },
  };
}

export type Files = ReturnType<typeof filesIn>;
