import { isFilled, kindOf, loneCell } from '../grid/cell-kinds.ts';
import type { Profile } from '../grid/profile.ts';
import type { RawRow, Stage } from '../grid/raw-row.ts';
import { rowFaults } from '../remarks.ts';
import { CLOSING_WORD, FOOTER, plain } from './words.ts';

const MOST_LINES = 40;

/** A comma in a footer's sentence, or a label with its value, makes a line of a few cells. */
function textOf({ cells }: RawRow, usual: number): string | undefined {
  const most = Math.max(Math.min(3, usual - 1), 1);
  let filled = 0;
  for (const cell of cells) if (isFilled(cell) && ++filled > most) return undefined;
  return cells.some((cell) => kindOf(cell) === 'email') ? undefined : cells.filter(isFilled).join(' ');
}

/**
 * Marks a report's closing lines: those that say what they are, and with them the rest of a block that ends the file
 * after a gap. A lone name is a record unless something in its block speaks against that.
 */
export function footerFinder({ body, usual, forms }: Profile, width: number): Stage {
  const arePadded = body.every((row) => loneCell(row.cells) >= 0 || row.cells.length >= width);
  /** The blocks of lone lines since the last row that was none. */
  let blocks: RawRow[][] = [];
  let [held, previous, hasLoneRecords] = [0, body[0]?.number ?? 0, false];

  function isFooter(row: RawRow): boolean {
    const text = width === 1 ? undefined : textOf(row, usual.length);
    if (text === undefined) return false;
    const [first, ...others] = row.cells.filter(isFilled);
    const opening = plain(first ?? '');
    // A label with its value, or a date that its commas have cut up.
    if (/^[^\d]*:$|^\S+day$/.test(opening)) return FOOTER.test(plain(text));
    // Beside figures, "3 items" or a date with a time begins a record.
    return FOOTER.test(opening) && !others.some((cell) => /\d/.test(cell));
  }

  function isProse({ cells }: RawRow): boolean {
    const column = loneCell(cells);
    const text = plain(cells[column] ?? '');
    const count = text.split(' ').length;
    return (
      CLOSING_WORD.test(text) ||
      count > 8 ||
      (count > 1 && forms[column] !== undefined && kindOf(text) === 'text') ||
      (count > 4 && /\p{L}{5}[.!]$/u.test(text))
    );
  }

  function close(): void {
    const isSetApart = (block: readonly RawRow[]) =>
      block.length > 2 &&
      arePadded &&
      !hasLoneRecords &&
      usual.length > 1 &&
      block.every(({ cells }) => cells.length === 1) &&
      block.some(({ cells }) => /\d/.test(cells[0] ?? ''));
    const first = blocks.findIndex((block) => block.some((row) => row.fault || isProse(row)) || isSetApart(block));
    for (const row of first < 0 ? [] : blocks.slice(first).flat()) row.fault ??= rowFaults.total();
  }

  return (rows, isLast) => {
    const passed: RawRow[] = [];
    for (const row of rows) {
      const isClosing = isFooter(row);
      if (isClosing) row.fault = rowFaults.total();
      const followsGap = row.number > previous + 1;
      previous = row.number;
      const isLone = usual.length > 1 && loneCell(row.cells) >= 0 && textOf(row, 1) !== undefined;
      if ((isLone && followsGap) || (isClosing && (followsGap || held === 0))) blocks.push([]);
      if ((isLone || isClosing) && blocks.length > 0 && held++ < MOST_LINES) {
        blocks.at(-1)?.push(row);
        continue;
      }
      if (blocks.length > 0) passed.push(...blocks.flat());
      if (held > 0) [blocks, held] = [[], 0];
      hasLoneRecords ||= isLone;
      passed.push(row);
    }
    if (!isLast) return passed;
    close();
    return [...passed, ...blocks.flat()];
  };
}
