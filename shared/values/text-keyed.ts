import * as z from 'zod';

export const isPlainObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** Plain assignment of `__proto__` would change the object's prototype and lose the value. */
export function setOwn<T>(target: Record<string, T>, key: string, value: T): void {
  if (key === '__proto__')
    Object.defineProperty(target, key, { value, enumerable: true, writable: true, configurable: true });
  else target[key] = value;
}

/** An object whose keys are users' text. Unlike `z.record`, it keeps a key named `__proto__`. */
export function textKeyed<Value extends z.ZodType>(value: Value, key?: z.ZodType<string>) {
  const { $schema: _, ...additionalProperties } = z.toJSONSchema(value, { io: 'input' });
  return z
    .unknown()
    .transform((input, context) => {
      if (!isPlainObject(input)) {
        context.addIssue({ code: 'invalid_type', expected: 'object', input });
        return z.NEVER;
      }
      const output: Record<string, z.output<Value>> = {};
      for (const given of Object.keys(input)) {
        const name = key?.safeParse(given);
        const parsed = value.safeParse(input[given]);
        if (parsed.success && !name?.error) setOwn(output, name?.data ?? given, parsed.data);
        else {
          for (const issue of [...(name?.error?.issues ?? []), ...(parsed.error?.issues ?? [])]) {
            context.addIssue({
              ...issue,
              input: input[given],
              path: [given, ...issue.path],
            } as z.core.$ZodSuperRefineIssue);
          }
        }
      }
      return output;
    })
    .meta({ type: 'object', additionalProperties }) as unknown as z.ZodType<
    Record<string, z.output<Value>>,
    Record<string, z.input<Value>>
  >;
}
