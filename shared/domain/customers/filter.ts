import * as z from 'zod';
import type { Condition } from '../../platform/store/port.ts';
import { emailKey } from '../../values/email.ts';
import { quoted } from '../../values/faults.ts';
import { notAMoment, parseMoment, startOf } from '../../values/moment.ts';
import { amount } from '../../values/money.ts';
import { amountCondition } from './amount-condition.ts';
import { CUSTOM_PREFIX, customCondition, type FilterRules } from './custom-filter.ts';
import { badFilter, type Expression, parseFilter, TEXT_TESTS, type Test, type Token, textOf } from './filter-syntax.ts';

const TEXT_FIELDS = [
  ...['externalId', 'name', 'firstName', 'lastName', 'company', 'email', 'phone', 'paymentType'],
  ...['line1', 'line2', 'city', 'region', 'postalCode', 'country'].map((part) => `address/${part}`),
];

interface Field {
  readonly path: string;
  readonly key?: string;
  readonly type: 'text' | 'amount' | 'time';
}

const FIELDS = new Map<string, Field>([
  ['displayName', { path: 'displayName', type: 'text' }],
  ...TEXT_FIELDS.map((name): [string, Field] => [name, { path: `fields.${name.replace('/', '.')}`, type: 'text' }]),
  ['creditLimit', { path: 'fields.creditLimit', type: 'amount' }],
  ['createdAt', { path: 'createdAt', type: 'time' }],
  ['createdBy', { path: 'createdBy', type: 'text' }],
  ['updatedAt', { path: 'updatedAt', type: 'time' }],
  ['updatedBy', { path: 'updatedBy', type: 'text' }],
]);

const fieldList = [...FIELDS.keys(), 'custom/<key>', 'metadata/<key>'].join(', ');

function fieldNamed(name: string): Field | undefined {
  const [, key] = /^metadata\/(.+)/s.exec(name) ?? [];
  return key ? { path: 'fields.metadata', key: key.normalize('NFC'), type: 'text' } : FIELDS.get(name);
}

export const filterText = z
  .string()
  .max(4000)
  .describe(`OData: eq ne gt ge lt le, and or not, parentheses, startswith endswith contains, on ${fieldList}.`);

function operandOf(type: Field['type'], operand: Token): string {
  if (type === 'text') return textOf(operand);
  const { value, position } = operand;
  if (type === 'amount') {
    const { data } = amount.safeParse(value);
    if (!data) throw badFilter(position, `${quoted(value)} is not an amount such as 1500.00.`);
    return data;
  }
  const moment = parseMoment(value);
  if (!moment) throw badFilter(position, notAMoment(value));
  return startOf(moment);
}

function conditionOfTest({ op, field, operand }: Test, haveKeys: boolean, rules: FilterRules): Condition {
  const rule = field.value.startsWith(CUSTOM_PREFIX) ? rules.get(field.value.slice(CUSTOM_PREFIX.length)) : undefined;
  const known: Field | undefined = rule
    ? { path: `fields.custom.${rule.field.key}`, type: 'text' }
    : fieldNamed(field.value);
  if (!known) throw badFilter(field.position, `${quoted(field.value)} cannot be filtered on. Use one of ${fieldList}.`);
  const { type, ...place } = known;
  const { path } = place;
  if (op === 'ne') return { op: 'not', of: conditionOfTest({ op: 'eq', field, operand }, haveKeys, rules) };
  if (operand.kind === 'word' && operand.value === 'null') {
    if (op !== 'eq') throw badFilter(operand.position, 'null goes only with eq and ne.');
    return { op: 'not', of: { op: 'defined', ...place } };
  }
  if (rule) return customCondition({ op, field, operand }, rule);
  if (op === 'startswith' || op === 'endswith' || op === 'contains') {
    if (type !== 'text') throw badFilter(field.position, `${op} needs a text field.`);
    return { op: TEXT_TESTS[op], ...place, value: operandOf(type, operand) };
  }
  const value = operandOf(type, operand);
  if (type === 'amount') return amountCondition({ text: path, units: 'creditLimitUnits' }, op, value);
  const key = op === 'eq' && haveKeys ? value.trim() : '';
  if (key && field.value === 'email') return { op, path: 'emailKey', value: emailKey(key) };
  return key && field.value === 'externalId' ? { op, path: 'externalIdKey', value: key } : { op, ...place, value };
}

/**
 * Throws a validation problem that points at the place. Unless the customers are deleted and have given up their
 * keys, a test for an email or external id goes by the unique index.
 */
export function filterCondition(
  filter: string,
  { deleted, rules }: { deleted: boolean; rules: FilterRules },
): Condition {
  function conditionOf(expression: Expression): Condition {
    if ('field' in expression) return conditionOfTest(expression, !deleted, rules);
    const { op, of } = expression;
    return op === 'not' ? { op, of: conditionOf(of) } : { op, of: of.map(conditionOf) };
  }
  return conditionOf(parseFilter(filter));
}
