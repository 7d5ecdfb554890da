import * as z from 'zod';
import { quoted, refuse } from './faults.ts';

const DECIMALS = 4;
const AMOUNT = /^([+-]?)0*(\d{1,15})(?:\.(\d{1,4})0*)?$/;
const SPELLED = /^-?[1-9]\d{0,14}\.\d\d$/;

/** An amount that `amount` has accepted, as a whole number of ten-thousandths. */
export function toUnits(amount: string): bigint {
  const [whole = '', fraction = ''] = amount.split('.');
  return BigInt(whole + fraction.padEnd(DECIMALS, '0'));
}

/** The one spelling of each amount: two decimals, and more only when they count. */
function spell(negative: boolean, whole: string, fraction: string): string {
  let end = fraction.length;
  while (end > 2 && fraction[end - 1] === '0') end--;
  const digits = `${whole}.${fraction.slice(0, end).padEnd(2, '0')}`;
  return negative && digits !== '0.00' ? `-${digits}` : digits;
}

export function fromUnits(units: bigint): string {
  const digits = (units < 0n ? -units : units).toString().padStart(DECIMALS + 1, '0');
  return spell(units < 0n, digits.slice(0, -DECIMALS), digits.slice(-DECIMALS));
}

/** The one spelling of an amount, or nothing for other text. */
export function spelledAmount(given: string): string | undefined {
  if (SPELLED.test(given)) return given;
  const parts = AMOUNT.exec(given);
  return parts ? spell(parts[1] === '-', parts[2] ?? '', parts[3] ?? '') : undefined;
}

function whatIsWrong(given: string): string {
  if (!/^[+-]?\d+(\.\d+)?$/.test(given)) return 'is not an amount such as 1500.00';
  return /\.\d{5}/.test(given) ? 'has more than four decimals' : 'has more than 15 digits before the point';
}

/** JSON numbers are refused, since they have been through floating point. Blank text passes as blank. */
export const amount = z
  .string({ error: 'Must be a decimal in quotes, such as "1500.00".' })
  .check((context) => {
    const given = context.value.trim();
    const spelled = spelledAmount(given);
    context.value = spelled ?? given;
    if (given && !spelled) refuse(context, ['invalid_amount', `${quoted(given)} ${whatIsWrong(given)}.`]);
  })
  .meta({ description: 'A decimal with a point and up to four decimals.', examples: ['1500.00'] });
