import * as z from 'zod';

const ROW = { error: 'Must be a row number counted from 1.' };
const TEXT = { error: 'Must be text. An empty text stands for a blank cell.' };
const FORMS = ['column row to', 'column from to', 'row skip', 'column from skip', 'column suggested'];

// One object and not a union, of which zod could only say that no form fits.
export const correction = z
  .strictObject({
    row: z.int(ROW).min(1, ROW).optional().describe('The number that a spreadsheet shows.'),
    column: z.string({ error: "Must be a column's name, or its number as text." }).optional(),
    from: z.string(TEXT).optional().describe("A cell's whole text, without the spaces around it."),
    to: z.string(TEXT).optional(),
    skip: z.literal(true, { error: 'Must be true, or be left out.' }).optional(),
    suggested: z.literal(true, { error: 'Must be true, or be left out.' }).optional(),
  })
  .refine((given) => FORMS.includes(Object.keys(given).sort().join(' ')), {
    error: 'Must be {row, column, to}, {column, from, to}, {row, skip}, {column, from, skip} or {column, suggested}.',
    params: { code: 'invalid_correction' },
  })
  .meta({
    id: 'Correction',
    description:
      '`{row, column, to}` sets a cell, and `{column, from, to}` replaces a value throughout a column. `{row, skip}` and `{column, from, skip}` reject rows as `skipped`. `{column, suggested}` takes every suggestion in a column.',
  });

export type Correction = z.output<typeof correction>;

/** The corrections of successive requests. Each layer is made on the cells as those before it have left them. */
export type Layers = readonly (readonly Correction[])[];

export const takesSuggestions = (layers: Layers) => layers.some((layer) => layer.some(({ suggested }) => suggested));

/** For a later request to build on. That one takes up rejected rows, of which the skipped are some. */
export const withoutSkips = (layers: Layers): Layers => layers.map((layer) => layer.filter(({ skip }) => !skip));
