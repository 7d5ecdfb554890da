import { soundEmail } from '../../values/email.ts';
import { nearestAmong } from '../../values/nearest.ts';
import { readAmount } from './amounts.ts';
import { addressIn } from './cell-text.ts';
import { isCurrencySign } from './currencies.ts';
import { PLAIN_CALENDAR, readDate } from './dates.ts';

/** What a cell was probably meant to be. A text that is valid in any way of reading it gets no suggestion. */

export type Suggester = (text: string) => string | undefined;

const LONGEST = 300;

/** Makes the repairs one upon another, until the text is valid. */
const mending =
  (isValid: (text: string) => boolean, repairs: readonly ((text: string) => string)[]): Suggester =>
  (given) => {
    if (!given || given.length > LONGEST || isValid(given)) return undefined;
    let text = given;
    for (const repair of repairs) {
      const repaired = repair(text);
      if (repaired && repaired !== text && isValid(repaired)) return repaired;
      text = repaired;
    }
    return undefined;
  };

const isEmail = (text: string) => soundEmail(addressIn(text)) !== undefined;

export const suggestEmail = mending(isEmail, [
  (text) => addressIn(text).normalize('NFKC'),
  (text) => (text.includes('@') ? text : text.replace(/\s*[([{]at[)\]}]\s*|\s+at\s+/i, '@')),
  (text) => text.replace(/\s*[([{]dot[)\]}]\s*|\s+dot\s+/gi, '.'),
  (text) => text.replace(/^[\s"'<(.,;:]+|[\s"'>).,;:]+$/g, ''),
  (text) => text.replace(/\s*@[@\s]*/g, '@'),
  (text) => /^([^\s@,;]+@[^\s@,;/]+)[\s,;/]+[^@]+@/.exec(text)?.[1] ?? text,
  (text) => text.replace(/@.*/s, (domain) => domain.replace(/\s*[.,;][.,;\s]*/g, '.')),
  (text) => text.replace(/\.{2,}/g, '.').replace(/\.@|@\./, '@'),
  (text) => text.replace(/(@[^\s.]+) (com|org|net)$/i, '$1.$2'),
  (text) => text.replace(/@(gmail|googlemail|hotmail|outlook|yahoo|icloud|aol)(?:com)?$/i, '@$1.com'),
]);

/** Letters among figures that look like figures. */
const withFigures = (text: string) =>
  text.replace(/(?<!\p{L})[\dOoIl][\dOoIl.,/-]*(?!\p{L})/gu, (run) =>
    /\d/.test(run) ? run.replace(/o/gi, '0').replace(/[Il]/g, '1') : run,
  );

const withSingleMarks = (text: string) => text.replace(/([.,/-])\1+/g, '$1');

const isAmount = (text: string) => Boolean(readAmount(text, '.') ?? readAmount(text, ','));

export const suggestAmount = mending(isAmount, [
  (text) => text.normalize('NFKC'),
  withFigures,
  (text) => text.replace(/(\d) *([.,])\2* *(?=\d)/g, '$1$2'),
  (text) => text.replace(/^[=~"' ]+|[*"' ]+$/g, ''),
]);

const isDate = (text: string) =>
  (['dmy', 'mdy', 'ymd'] as const).some((order) => readDate(text, order, PLAIN_CALENDAR));

export const suggestDate = mending(isDate, [
  (text) => text.normalize('NFKC'),
  withFigures,
  withSingleMarks,
  (text) => text.replace(/^(\d\d?)[.,;/-](\d\d?)[.,;/-]?(\d{4})$/, '$1/$2/$3'),
  (text) => text.replace(/^(\d{4})-(\d\d)-(\d\d)/, '$1-$3-$2'),
]);

// Among all codes, nearly any three letters are one slip from several.
const nearestCurrency = nearestAmong([
  ...'USD EUR GBP JPY CHF CAD AUD'.split(' ').map((code) => [code, code] as const),
  ['Euro', 'EUR'],
  ['Yen', 'JPY'],
  ['Sterling', 'GBP'],
]);

export const suggestCurrency: Suggester = (text) => (isCurrencySign(text) ? undefined : nearestCurrency(text));
