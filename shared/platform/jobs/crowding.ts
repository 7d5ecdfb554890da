/**
 * A few large imports at their full share would take every place of an instance, and a small one would wait for a
 * place at each of its steps. So an instance that works for several tenants hands each only half its share.
 */

/** Bridges the time until a tenant's next task, also when the one between goes to another instance. */
const LINGER_MS = 5000;

const tasksInHand = new Set<{ readonly tenantId: string }>();

/** Counts the tenant as present in this instance while `work` runs. */
export async function workingFor<T>(tenantId: string, work: () => Promise<T>): Promise<T> {
  const task = { tenantId };
  tasksInHand.add(task);
  try {
    return await work();
  } finally {
    setTimeout(() => tasksInHand.delete(task), LINGER_MS).unref();
  }
}

export const shareOf = (tenantId: string, fullShare: number): number =>
  tasksInHand.values().some((task) => task.tenantId !== tenantId) ? Math.ceil(fullShare / 2) : fullShare;
