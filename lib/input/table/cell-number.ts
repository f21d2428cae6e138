import type { RawCell } from '../rows.js';
import type { DecimalMark } from './options.js';

/** What a cell's text means under each decimal mark; undefined where it is then no number. */
export interface Readings extends Record<DecimalMark, number | undefined> {
  /** The currency or per-cent sign beside the number, if any. */
  sign: string;
}

const LONGEST_NUMBER = 64;
const [MINUS, POINT, ZERO] = [45, 46, 48];
export const CURRENCY_CODES = 'CHF|JPY|CNY|RMB|INR|CAD|AUD|NZD|SEK|NOK|DKK|PLN|CZK|HUF|BRL|MXN|ZAR|kr|Rs';
const CURRENCY = `(?:[A-Z]{0,2}\\p{Sc}|\\$ ?(?:US|CA|AU)|(?:${CURRENCY_CODES}|USD|EUR|GBP|Fr|zł|Kč|Ft|円|元)\\.?)`;
const DIGITS = "[\\d.,](?:[\\d.,' ]*[\\d.,])?";
const NUMBER = new RegExp(
  `^(?<lead>[+-])? ?(?:(?<before>${CURRENCY}) ?)?(?<inner>[+-])?(?<digits>${DIGITS})(?<exponent>[eE][+-]?\\d+)?` +
    `(?: ?(?<after>${CURRENCY}|%))?(?<trail>-)?$`,
  'u',
);
/** Such as `2,5`, `25%` and `0.3333333333333333`, which are spared the full pattern. */
const SHORT = /^(\d{1,12})(?:([.,])(\d\d?|\d{4,20}))?(%?)$/;
const BRACKETED = new RegExp(`^(${CURRENCY} ?)?\\(([^()+-]*)\\)$`, 'u');
const ACCOUNTING_ZERO = new RegExp(`^(?:(${CURRENCY}) ?-|- ?(${CURRENCY}))$`, 'u');

/** Groups of three, or India's lakhs and crores, with one kind of separator throughout. */
const GROUPED = /^[1-9]\d{0,2}([.,' ])\d{3}(?:\1\d{3})*$|^[1-9]\d?(?:,\d{2})+,\d{3}$/;

/** Nearly every cell: digits, with at most a point that cannot group thousands. This is far quicker than a pattern. */
export function plainNumber(text: string): number | undefined {
  const start = text.length > 1 && text.charCodeAt(0) === MINUS ? 1 : 0;
  let digits = 0;
  let scale = 0;
  for (let at = start; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code >= ZERO && code <= ZERO + 9) {
      digits = 10 * digits + code - ZERO;
      scale *= 10;
    } else if (code === POINT && scale === 0 && at > start) scale = 1;
    else return undefined;
  }
  if (text === '' || text.length > 40 || (scale === 1000 && text.charCodeAt(start) !== ZERO)) return undefined;
  return text.length > 15 ? Number(text) + 0 : (start ? 0 - digits : digits) / (scale || 1);
}

/** Reads a number as people and spreadsheets write it: `1.234,5`, `$1,200`, `12 €`, `5%`, `(3)`, `1e-3`. */
export function readingsOf(text: string): Readings | undefined {
  const quick = plainNumber(text);
  if (quick !== undefined) return { point: quick, comma: text.includes('.') ? undefined : quick, sign: '' };
  const [, whole, mark, cents = '', percent] = SHORT.exec(text) ?? [];
  const value = Number(`${whole}.${cents}${percent && 'e-2'}`);
  if (whole) return { point: mark === ',' ? undefined : value, comma: mark === '.' ? undefined : value, sign: percent };
  if (text.length > LONGEST_NUMBER || !/^[^\d-]{0,9}[\d０-９−–-]/.test(text.trim())) return undefined;
  const plain = text
    .replace(/[！-～￠-￦]/g, (wide) => wide.normalize('NFKC'))
    .replace(/[−–]/g, '-')
    .replaceAll('’', "'")
    .replace(/\s+/g, ' ')
    .trim()
    .replace(BRACKETED, '-$1$2');
  const zero = ACCOUNTING_ZERO.exec(plain);
  if (zero) return { point: 0, comma: 0, sign: zero[1] ?? zero[2] };

  const parts = NUMBER.exec(plain)?.groups;
  if (!parts || (parts.before && parts.after)) return undefined;
  const signs = [parts.lead, parts.inner, parts.trail].join('');
  if (signs.length > 1) return undefined;
  const exponent = Number(parts.exponent?.slice(1) ?? 0) - (parts.after === '%' ? 2 : 0);
  const under = (mark: string): number | undefined => {
    const [whole, fraction = '', ...extra] = parts.digits.split(mark);
    const isWhole = /^\d*$/.test(whole) || (!parts.exponent && GROUPED.test(whole));
    if (extra.length > 0 || !isWhole || !/^\d*$/.test(fraction)) return undefined;
    const value = Number(`${signs}${whole.replace(/\D/g, '')}.${fraction}e${exponent}`);
    // Adding 0 turns -0 into 0.
    return Number.isFinite(value) ? value + 0 : undefined;
  };
  const [point, comma] = [under('.'), under(',')];
  return (point ?? comma) === undefined ? undefined : { point, comma, sign: parts.before ?? parts.after ?? '' };
}

/** The only decimal mark under which the text is a number; `either` where both fit but give different numbers. */
export function markShownBy({ point, comma }: Readings): DecimalMark | 'either' | undefined {
  if (point === comma) return undefined;
  return point === undefined ? 'comma' : comma === undefined ? 'point' : 'either';
}

/** Under a mark that the user `stated`, a cell with the other is no number. A `likely` one only settles a doubt. */
export type Marks = { stated?: DecimalMark; likely?: DecimalMark };

export function numberIn(cell: RawCell | undefined, { stated, likely = 'point' }: Marks): number | undefined {
  if (typeof cell !== 'string') return typeof cell === 'object' ? cell.value : cell;
  const readings = (stated !== 'comma' && plainNumber(cell)) || readingsOf(cell);
  if (typeof readings === 'number') return readings;
  return stated ? readings?.[stated] : (readings?.[likely] ?? readings?.point ?? readings?.comma);
}
