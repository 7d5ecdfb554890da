/** No fewer than the bytes of the value's JSON, and much quicker to find. */
function roughBytes(value: unknown): number {
  if (typeof value === 'string') return value.length * 6 + 3;
  if (typeof value !== 'object' || value === null) return 25;
  let bytes = 3;
  // V8 goes through a list by its keys a hundred times slower.
  if (Array.isArray(value)) return value.reduce((sum: number, item) => sum + roughBytes(item), bytes);
  for (const key in value) {
    const item = (value as Record<string, unknown>)[key];
    bytes += key.length * 6 + 3 + (typeof item === 'string' ? item.length * 6 + 3 : roughBytes(item));
  }
  return bytes;
}

/** The bytes of a value's JSON. Where they are surely no more than `small`, any number from there up to `small`. */
export function jsonBytes(value: unknown, small: number): number {
  const rough = roughBytes(value);
  return rough <= small ? rough : Buffer.byteLength(JSON.stringify(value));
}
