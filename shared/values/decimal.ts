/** The numbers of a tenant's own fields: exact decimals, kept as text. */

const DECIMAL = /^([+-]?)0*(\d{1,20})(?:\.(\d{1,20}?)0*)?$/;
const SPELLED = /^(?:0|-?(?:[1-9]\d{0,19}|0(?=\.))(?:\.\d{0,19}[1-9])?)$/;

/** The one spelling of a number, without needless zeros. Nothing for text that is none, or has over 20 digits a side. */
export function parseDecimal(given: string): string | undefined {
  if (SPELLED.test(given)) return given;
  const [, sign, whole, fraction = '0'] = (given.length <= 100 && DECIMAL.exec(given)) || [];
  if (!whole) return undefined;
  const digits = fraction === '0' ? whole : `${whole}.${fraction}`;
  return sign === '-' && digits !== '0' ? `-${digits}` : digits;
}

/** As `parseDecimal`, and a JSON number too, unless it has more digits than floating point keeps. */
export function decimalOf(given: unknown): string | undefined {
  if (typeof given === 'string') return parseDecimal(given.trim());
  if (typeof given !== 'number') return undefined;
  const isExact = Number.isSafeInteger(given) || (Math.abs(given) < 1e15 && Number(given.toPrecision(15)) === given);
  if (!isExact) return undefined;
  return parseDecimal(given.toLocaleString('en', { useGrouping: false, maximumSignificantDigits: 16 }));
}

/**
 * Text that sorts as the number does, which a double would not beyond 15 digits. Nothing unless the text is as
 * `parseDecimal` spells it. Stored documents hold its result.
 */
export function orderKeyOf(decimal: string): string | undefined {
  if (!SPELLED.test(decimal)) return undefined;
  const isNegative = decimal[0] === '-';
  const figures = isNegative ? decimal.slice(1) : decimal;
  const point = figures.indexOf('.');
  const digits = String(point < 0 ? figures.length : point).padStart(2, '0') + figures.replace('.', '');
  // Below zero the order is reversed, and the closing letter puts -1 after -1.5.
  return isNegative ? `n${digits.replace(/\d/g, (digit) => String(9 - Number(digit)))}z` : `p${digits}`;
}
