import { createCustomer } from '../../../shared/domain/customers/edit.ts';
import { cancelImport, retryImport, undoImport } from '../../../shared/domain/imports/control.ts';
import { Injected } from '../../support/rig.ts';

/** What the tests of order, undo and retry do to a world of the rig. */

const ACTIONS = { cancel: cancelImport, retry: retryImport, undo: undoImport };

export const people = (count, prefix = 'p') =>
  `email\n${Array.from({ length: count }, (_, n) => `${prefix}${n}@example.com`).join('\n')}`;

export const purchases = (...rows) =>
  `customer id,reference,amount,date,currency\n${rows.map((row) => `${row},2026-01-01,EUR`).join('\n')}`;

export const TRANSACTIONS = { kind: 'transactions' };
export const CREATING = { ...TRANSACTIONS, options: { createCustomers: true } };

/** Sends the request, and leaves its messages on the queue. */
export const ask = (world, action, id) => world.request((...who) => ACTIONS[action](...who, id));

export async function act(world, action, id) {
  await ask(world, action, id);
  await world.drain();
  return world.view(id);
}

/** Gives the target by which the customer is edited. */
export async function create({ plain, caller, tenantId }, fields) {
  return { tenantId, id: (await createCustomer(plain, caller, fields)).document.id };
}

export const withAnn = async (world) => ({ world, ann: await create(world, { externalId: 'A', name: 'Ann' }) });

export const onlyCustomer = async (world) => ({ tenantId: world.tenantId, id: (await world.customers())[0].id });

export const keptOf = async (world, id) =>
  (await world.rows(id, 'kept')).map(({ row, errors }) => [row, errors[0].code]);

export const fieldsOf = async (world) =>
  (await world.records()).filter(({ deleted }) => !deleted).map(({ fields }) => fields);

/** Each customer's transactions as `reference amount`, the deleted customers' too. */
export const ledgersOf = async (world) =>
  (await world.records()).map(({ transactions }) =>
    transactions.map(({ fields }) => `${fields.reference} ${fields.amount}`).sort(),
  );

export function letThrough(world) {
  world.around = (_name, _args, call) => call();
}

/** Runs `work` while bulk writes fail: all but the first `passing`, and each once `made` of its writes are made. */
export async function withFailingWrites(world, work, { passing = 0, made = 0 } = {}) {
  let calls = 0;
  world.around = async (name, [container, writes], call) => {
    if (name !== 'store.writeMany' || calls++ < passing) return call();
    await world.plain.store.writeMany(container, writes.slice(0, made));
    throw new Injected();
  };
  return work().finally(() => letThrough(world));
}

/** Delivers messages until a worker makes the call, and holds it just before. The function that it gives lets it go on. */
export async function pauseAt(world, isCall) {
  const [reached, released] = [Promise.withResolvers(), Promise.withResolvers()];
  world.around = (name, args, call) => {
    if (!isCall(name, args)) return call();
    letThrough(world);
    reached.resolve(true);
    return released.promise.then(call);
  };
  for (;;) {
    const delivery = world.deliverNext();
    if (await Promise.race([reached.promise, delivery])) {
      return () => {
        released.resolve();
        return delivery;
      };
    }
  }
}

export const isBulkWrite = (name) => name === 'store.writeMany';
