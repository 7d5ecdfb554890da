import * as z from 'zod';

/** One broken rule. `field` is a dotted path, and empty for the value as a whole. */
export interface Fault {
  readonly field: string;
  readonly code: string;
  readonly message: string;
}

export type Checked<T> =
  { readonly value: T; readonly faults?: undefined } | { readonly value?: undefined; readonly faults: Fault[] };

/** Quotes users' text in a message, cut so that a message stays a line. */
export const quoted = (text: string) => `"${text.length > 60 ? `${text.slice(0, 60)}…` : text}"`.toWellFormed();

export const listed = (texts: readonly string[], most = 12) =>
  texts.slice(0, most).map(quoted).join(', ') + (texts.length > most ? ` and ${texts.length - most} more` : '');

export type Broken = readonly [code: string, message: string];

/** Within a zod check: records the rule that the value breaks, if any. */
export function refuse(context: z.core.ParsePayload<string>, broken: Broken | undefined): void {
  if (broken)
    context.issues.push({ code: 'custom', input: context.value, message: broken[1], params: { code: broken[0] } });
}

const TYPE_NAMES: Record<string, string> = {
  string: 'text',
  number: 'a number',
  int: 'a whole number',
  boolean: 'true or false',
  array: 'a list',
  object: 'an object',
};

function describe(issue: z.core.$ZodIssue, given: unknown): Fault[] {
  const field = issue.path.join('.');
  switch (issue.code) {
    case 'unrecognized_keys':
      return issue.keys.map((key) => ({
        field: field ? `${field}.${key}` : key,
        code: 'unknown_field',
        message: `${quoted(key)} is not a known field.`,
      }));
    case 'invalid_type': {
      if (given === undefined || given === null) return [{ field, code: 'required', message: 'A value is required.' }];
      const stock = issue.message.startsWith('Invalid input');
      const message = stock ? `Must be ${TYPE_NAMES[issue.expected] ?? issue.expected}.` : issue.message;
      return [{ field, code: 'invalid_type', message }];
    }
    case 'custom':
      return [{ field, code: String(issue.params?.code ?? 'invalid_value'), message: issue.message }];
    default:
      return [{ field, code: issue.code, message: issue.message }];
  }
}

export function valueAt(root: unknown, path: readonly PropertyKey[]): unknown {
  let value = root;
  for (const key of path) {
    if (typeof value !== 'object' || value === null || !Object.hasOwn(value, key)) return undefined;
    value = Reflect.get(value, key);
  }
  return value;
}

/** The parsed value, or every rule that the input breaks. */
export function check<Schema extends z.ZodType>(schema: Schema, input: unknown): Checked<z.output<Schema>> {
  const parsed = schema.safeParse(input);
  if (parsed.success) return { value: parsed.data };
  return { faults: parsed.error.issues.flatMap((issue) => describe(issue, valueAt(input, issue.path))) };
}

/** A stable code and a sentence that tells a person what to do. */
export const remarkView = z.object({ code: z.string(), message: z.string() }).meta({ id: 'Remark' });
