import { type Broken, listed, quoted } from '../../values/faults.ts';
import { choiceKey, type Option } from '../../values/field-definition.ts';

export interface Choices {
  /** The value of the option that a text names. */
  find(text: string): string | Broken;
  /** The items of a list that is written in one cell. */
  split(text: string): string[];
}

/** Stands for a name that several options have. */
const SEVERAL = '';

function index(options: readonly Option[], namesOf: (option: Option) => readonly string[]): Map<string, string> {
  const values = new Map<string, string>();
  for (const option of options) {
    for (const name of namesOf(option))
      values.set(name, (values.get(name) ?? option.value) === option.value ? option.value : SEVERAL);
  }
  return values;
}

const otherNames = ({ value, label = value, aliases = [] }: Option) => [label, ...aliases];

function jsonList(text: string): string[] | undefined {
  try {
    const list: unknown[] = JSON.parse(text);
    return list.every((item) => typeof item !== 'object') ? list.map(String) : undefined;
  } catch {
    return undefined;
  }
}

const SEPARATOR = /([;,|\n]|:::)/;
// How many separators an option's own name can hold, and still be found within a list.
const MOST_JOINED = 4;

const joined = (pieces: readonly string[], first: number, last: number) =>
  (first === last ? (pieces[first] ?? '') : pieces.slice(first, last + 1).join('')).trim();

function compile(options: readonly Option[]): Choices {
  const values = new Set(options.map(({ value }) => value));
  const byName = index(options, otherNames);
  const byKey = index(options, (option) => [option.value, ...otherNames(option)].map(choiceKey));
  const examples = listed(
    options.map(({ value, label = value }) => label),
    8,
  );
  const lookUp = (text: string) => (values.has(text) ? text : (byName.get(text) ?? byKey.get(choiceKey(text))));

  /** The longest run of pieces that is an option wins, so that "Food, drinks" can be one item among others. */
  function split(text: string): string[] {
    if (lookUp(text) !== undefined) return [text];
    const list = text[0] === '[' && jsonList(text);
    if (list) return list;
    const pieces = text.split(SEPARATOR);
    const items: string[] = [];
    for (let start = 0; start < pieces.length; ) {
      let end = Math.min(start + 2 * MOST_JOINED, pieces.length - 1);
      while (end > start && (!hasSeparators || lookUp(joined(pieces, start, end)) === undefined)) end -= 2;
      items.push(joined(pieces, start, end));
      start = end + 2;
    }
    return items.filter(Boolean);
  }
  const hasSeparators = byKey.keys().some((name) => SEPARATOR.test(name));

  return {
    split,
    find(text) {
      const value = lookUp(text);
      if (value) return value;
      return value === SEVERAL
        ? ['ambiguous_option', `${quoted(text)} names several options. Give the value of the one that is meant.`]
        : ['unknown_option', `${quoted(text)} is not one of the options: ${examples}.`];
    },
  };
}

const compiled = new WeakMap<readonly Option[], Choices>();

/** An option is found by its value, then by its label or an alias as written, then by any of them in any case. */
export const choicesOf = (options: readonly Option[]): Choices =>
  compiled.get(options) ?? (compiled.set(options, compile(options)).get(options) as Choices);
