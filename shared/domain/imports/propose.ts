import * as z from 'zod';
import { proposeField } from '../../files/mapping/proposal.ts';
import { unmark } from '../../files/spreadsheet/csv.ts';
import type { Services } from '../../platform/services.ts';
import { listed, quoted } from '../../values/faults.ts';
import { definitionShape } from '../../values/field-definition.ts';
import { invalid } from '../../values/problems.ts';
import { normalise } from '../../values/text.ts';
import { previewRequest } from './import.ts';
import { glanceAt, refuse } from './preview.ts';

// Far more than a preview shows, so that rare choices are found too, and few enough for one request.
const MOST_ROWS = 20_000;
const LONGEST_TEXT = 1000;

export const proposalRequest = previewRequest
  .extend({ column: z.string().describe("The column's name, as the preview gives it.") })
  .meta({ id: 'FieldProposalRequest' });

export const proposalView = z
  .object({
    type: definitionShape.type.describe("What the column's values look like."),
    choices: z
      .object({ select: z.array(z.string()), multiselect: z.array(z.string()) })
      .describe('The options that a field of either type would need. None where they would be too many.'),
    rows: z.int().describe(`How many rows were looked at: the first ${MOST_ROWS} at most.`),
  })
  .meta({ id: 'FieldProposal' });

/** What field would suit a column of an upload. Defines nothing. */
export async function proposeForColumn(
  services: Services,
  tenantId: string,
  id: string,
  { column, ...request }: z.output<typeof proposalRequest>,
): Promise<z.output<typeof proposalView>> {
  const { reading } = await glanceAt(services, { tenantId }, id, request);
  const index = reading.columns.indexOf(column);
  if (index < 0) {
    const message = `There is no column ${quoted(column)}. The file has ${listed(reading.columns, 50)}.`;
    throw invalid([{ field: 'column', code: 'unknown_column', message }]);
  }
  const tally = new Map<string, number>();
  let rows = 0;
  try {
    for await (const batch of reading.rows()) {
      for (const { cells } of batch.slice(0, MOST_ROWS - rows)) {
        const text = normalise(unmark(cells[index] ?? '').slice(0, LONGEST_TEXT));
        tally.set(text, (tally.get(text) ?? 0) + 1);
        rows++;
      }
      if (rows === MOST_ROWS) break;
    }
  } catch (error) {
    refuse(error);
  }
  return { ...proposeField(column, tally), rows };
}
