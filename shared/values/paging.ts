import * as z from 'zod';
import { check } from './faults.ts';
import { digest } from './ids.ts';
import { invalid } from './problems.ts';

export const flag = z
  .enum(['true', 'false'], { error: 'Must be true or false.' })
  .transform((value) => value === 'true');

const LIMIT = { error: 'Must be a whole number from 1 to 1000.' };

export const pageQuery = z.strictObject({
  limit: z.coerce.number(LIMIT).int(LIMIT).min(1, LIMIT).max(1000, LIMIT).default(50),
  cursor: z.string().optional().describe('The `nextCursor` of the page before.'),
  count: flag.optional().describe('Adds `total`.'),
});
export type PageQuery = z.output<typeof pageQuery>;

export const pageOf = <Item extends z.ZodType>(item: Item) =>
  z.object({ items: z.array(item), nextCursor: z.string().optional(), total: z.int().optional() });

export interface Page<T> {
  items: T[];
  nextCursor?: string;
  total?: number;
}

const position = z.array(z.union([z.string(), z.number(), z.boolean()]));
export type Position = z.output<typeof position>;

/**
 * A cursor is a position and a checksum that ties it to one tenant's list. It needs no secret: it only says where
 * to go on, and the partition always comes from the token.
 */
const seal = (list: unknown, encoded: string) => `${encoded}.${digest(list, encoded).slice(0, 20)}`;

export const sealCursor = (list: unknown, content: unknown) =>
  seal(list, Buffer.from(JSON.stringify(content)).toString('base64url'));

export function openCursor<Content extends z.ZodType>(
  list: unknown,
  cursor: string,
  content: Content,
): z.output<Content> {
  const [encoded = ''] = cursor.split('.');
  if (cursor === seal(list, encoded)) {
    try {
      const { value } = check(content, JSON.parse(Buffer.from(encoded, 'base64url').toString()));
      if (value) return value;
    } catch {
      // Not JSON: refused below like any other.
    }
  }
  const message = 'This cursor does not belong to this list. Start again without it.';
  throw invalid([{ field: 'cursor', code: 'invalid_cursor', message }]);
}

const positionLike = (shape: Position) =>
  position.refine(
    (value) => value.length === shape.length && value.every((part, at) => typeof part === typeof shape[at]),
  );

interface Listing<T> {
  /** What makes this list this list: tenant, route, order. */
  readonly identity: unknown;
  /** Any position of the right types. */
  readonly shape: Position;
  fetch(after: Position | undefined, limit: number): Promise<T[]>;
  positionOf(item: T): Position;
  count(): Promise<number>;
}

/** Pages by position and not by offset, so that inserts and removals shift nothing. */
export async function page<T>(query: PageQuery, listing: Listing<T>): Promise<Page<T>> {
  const after =
    query.cursor === undefined ? undefined : openCursor(listing.identity, query.cursor, positionLike(listing.shape));
  const [found, total] = await Promise.all([
    listing.fetch(after, query.limit + 1),
    query.count ? listing.count() : undefined,
  ]);
  const last = found.length > query.limit ? found[query.limit - 1] : undefined;
  const nextCursor = last && sealCursor(listing.identity, listing.positionOf(last));
  return { items: found.slice(0, query.limit), nextCursor, total };
}
