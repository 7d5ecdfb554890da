import * as z from 'zod';

export const traitsSchema = z
  .strictObject({
    preferred: z.array(z.string()).describe('The columns of fields that have several, where not in file order.'),
    order: z.string().describe('The column that numbers orders with several lines.'),
    once: z.literal(true).describe("The amount is the order's total, which its first line alone counts."),
    minusOn: z.enum(['debit', 'credit']).describe('The side that is written with a minus as a rule.'),
    refundsOnly: z.literal(true).describe('The direction column tells refunds, and any other word is no fault.'),
    status: z.string().describe('A column that only its values show to be the status.'),
    currency: z.string().describe('What the lines above the header say that amounts are in.'),
  })
  .partial();

/** What a file's rows have shown beyond the mapping. Imports and rejects files store it, so its names stay. */
export type Traits = z.output<typeof traitsSchema>;
