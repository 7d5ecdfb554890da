import * as z from 'zod';
import type { Services } from '../../platform/services.ts';
import type { Condition } from '../../platform/store/port.ts';
import { emailKey } from '../../values/email.ts';
import { isId } from '../../values/ids.ts';
import { markStem } from '../../values/marks.ts';
import { flag, page, pageOf, pageQuery } from '../../values/paging.ts';
import { fold, text } from '../../values/text.ts';
import { type Asker, type FilterRules, filterRules } from './custom-filter.ts';
import type { Customer } from './customer.ts';
import { filterCondition, filterText } from './filter.ts';
import { isIncomplete } from './migration.ts';
import { wordsAnywhere, wordsInNames } from './search-words.ts';
import { customerView, viewOf } from './view.ts';

const SORT_PATHS = { displayName: 'sortName', createdAt: 'createdAt', updatedAt: 'updatedAt' } as const;

const MOST_IDS = 1000;

const id = z.string().refine(isId, { error: 'Must be an id, as the API gave it.' });

const selection = z.strictObject({
  q: text(200).optional().describe('Words to find in the name, company or email, ignoring case and accents.'),
  scope: z
    .enum(['names', 'all'], { error: 'Must be names or all.' })
    .optional()
    .describe('With `all`, `q` also searches external id, phone, address, contacts, custom fields and metadata.'),
  filter: filterText.optional(),
  importId: id.optional().describe('Only the customers that this import created or updated.'),
});

/** For a body, which has room for a list. */
export const listedSelection = selection.extend({
  ids: z
    .array(id)
    .min(1, { error: 'Name at least one customer.' })
    .max(MOST_IDS, { error: `Name at most ${MOST_IDS} customers, or choose them by a filter.` })
    .optional()
    .describe('Only these customers.'),
});

export const customerPage = pageOf(customerView).extend({
  incomplete: z
    .boolean()
    .optional()
    .describe('True while customers from an earlier release are found only by name, company and email.'),
});

export const customerQuery = pageQuery.extend({
  ...selection.shape,
  email: text(1000).optional(),
  externalId: text(1000).optional(),
  deleted: flag.default(false).describe('Lists the deleted customers in place of the others.'),
  sort: z
    .enum(['displayName', '-displayName', 'createdAt', '-createdAt', 'updatedAt', '-updatedAt'], {
      error: 'Must be displayName, createdAt or updatedAt, with - before it to reverse.',
    })
    .default('displayName'),
});

type CustomerQuery = z.output<typeof customerQuery>;

type Selection = Partial<CustomerQuery> & z.output<typeof listedSelection>;

export function conditionOf(query: Selection, rules: FilterRules = new Map()): Condition {
  const { q = '', scope, filter, importId, ids, email, externalId, deleted = false } = query;
  const of: Condition[] = [{ op: 'eq', path: 'deleted', value: deleted }];
  of.push(...(scope === 'all' ? wordsAnywhere(q) : wordsInNames(q)));
  if (ids) of.push({ op: 'in', path: 'id', values: ids });
  if (importId) of.push({ op: 'someStartsWith', path: 'marks', value: markStem(importId) });
  // Deleted customers have given up their keys.
  if (email !== undefined) {
    of.push(
      deleted
        ? { op: 'endsWith', path: 'search', value: `\n${fold(email)}` }
        : { op: 'eq', path: 'emailKey', value: emailKey(email) },
    );
  }
  if (externalId !== undefined)
    of.push({ op: 'eq', path: deleted ? 'fields.externalId' : 'externalIdKey', value: externalId });
  if (filter?.trim()) of.push(filterCondition(filter, { deleted, rules }));
  return { op: 'and', of };
}

/** For a selection that can have a filter, which may name the tenant's own fields. */
export const conditionFor = async (services: Services, asker: Asker, query: Selection) =>
  conditionOf(query, await filterRules(services, asker, query.filter));

export async function listCustomers(
  services: Services,
  tenantId: string,
  query: CustomerQuery,
): Promise<z.output<typeof customerPage>> {
  const { store } = services;
  const where = await conditionFor(services, { tenantId }, query);
  const incomplete = (await isIncomplete(services, tenantId, query)) || undefined;
  const descending = query.sort.startsWith('-');
  const sortPath = SORT_PATHS[query.sort.replace('-', '') as keyof typeof SORT_PATHS];
  const orderBy = ['deleted', sortPath, 'id'];
  const found = await page(query, {
    identity: ['customers', tenantId, query.sort, query.deleted],
    shape: ['', ''],
    fetch: (after, limit) =>
      store.query<Customer>('customers', tenantId, {
        where,
        orderBy,
        descending,
        after: after && [query.deleted, ...after],
        limit,
      }),
    positionOf: ({ document }) => [document[sortPath], document.id],
    count: () => store.count('customers', tenantId, where),
  });
  return {
    ...found,
    incomplete,
    items: await Promise.all(found.items.map(({ document }) => viewOf(services, document))),
  };
}
