const MOST_TEXTS = 500;
const LONGEST = 100;

/** For a pure function of cells that repeat, such as a country's name. */
export function remembering<T>(work: (text: string) => T): (text: string) => T {
  const results = new Map<string, T>();
  return (text) => {
    const known = results.get(text);
    if (known !== undefined || results.has(text)) return known as T;
    if (text.length > LONGEST || results.size >= MOST_TEXTS) return work(text);
    // A cell is a slice of a far longer text, which it would keep alive.
    const own = structuredClone(text);
    return results.set(own, work(own)).get(own) as T;
  };
}
