import * as z from 'zod';
import { customerView } from '../customers/view.ts';
import { transactionView } from '../transactions/transaction.ts';

const id = z.uuid();

export const changeView = z
  .union([
    z.object({ type: z.literal('customer'), id, record: customerView }),
    z.object({ type: z.literal('transaction'), id, record: transactionView }),
    z
      .object({ type: z.enum(['customer', 'transaction']), id, removed: z.literal(true) })
      .describe('A removed customer takes its transactions with it.'),
  ])
  .meta({ id: 'Change' });

export type Change = z.output<typeof changeView>;

export const changePage = z
  .object({
    items: z.array(changeView).describe('To be applied in order. An item can come twice.'),
    cursor: z.string().describe('For the next request. Keep it also when there are no items.'),
    more: z.boolean().describe('Whether to ask again at once. Until it is false, a page can be short or empty.'),
  })
  .meta({ id: 'ChangePage' });
