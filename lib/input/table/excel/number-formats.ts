import type { RawCell } from '../../rows.js';
import { periodIn } from '../units/unit.js';
import { type Part, visitXml } from './xml.js';

/** Turns a stored number into a cell, where its format changes what it means to a reader. */
export type NumberFormat = (value: number) => RawCell;

const DAY_MILLISECONDS = 86_400_000;
const MOST_STYLES = 100_000;

/** The built-in formats that are dates or times (ECMA-376 part 1, 18.8.30): 14–22, 27–36, 45–47 and 50–58. */
const BUILT_IN_DATE = /^(1[4-9]|2[0-27-9]|3[0-6]|4[5-7]|5[0-8])$/;

/** The format of each cell style of a workbook. */
export async function numberFormats(styles: Part | undefined, from1904: boolean): Promise<NumberFormat[]> {
  const codes = new Map<number, string>().set(9, '0%').set(10, '0.00%');
  const ids: number[] = [];
  await visitXml(styles, {
    open(name, attribute, parent) {
      if (ids.length + codes.size > MOST_STYLES) return;
      if (parent === 'numFmts') codes.set(Number(attribute('numFmtId')), attribute('formatCode')?.slice(0, 255) ?? '');
      if (name === 'xf' && parent === 'cellXfs') ids.push(Number(attribute('numFmtId')));
    },
  });
  return ids.map((id) => formatFor(codes.get(id) ?? (BUILT_IN_DATE.test(`${id}`) ? 'yyyy' : ''), from1904));
}

function formatFor(code: string, from1904: boolean): NumberFormat {
  const symbols = code.replace(/"[^"]*"|\[(?![hms]+\])[^\]]*\]|[\\_*]./g, '').split(';')[0];
  // Zeros and fixed signs alone make a code, such as 00123 or 001-234.
  const pattern = code.split(';')[0].match(/"[^"]*"|\\.|./g) ?? [];
  const literal = (part: string): string => part.replace(/^\\|"/g, '');
  const fixed = pattern.filter((part) => /^["\\]/.test(part));
  const unit = fixed.map(literal).join('').trim();
  const isPercent = symbols.includes('%');
  const shown = (value: number): string =>
    `${Number((value * (isPercent ? 100 : 1)).toPrecision(15))}${isPercent ? '%' : ''}`;
  if (periodIn(unit) && /[0#]|general/i.test(symbols)) return (value) => ({ value, shown: shown(value), unit });
  const commas = /[0#](,+)\s*$/.exec(symbols)?.[1].length;
  if (commas) return (value) => ({ value, shown: shown(value), shownIn: 1000 ** commas });
  const zeros = pattern.filter((part) => part === '0').length;
  if (zeros > 1 && pattern.every((part) => /^(0|[-/ ]|"[^%]*"|\\[^%])$/.test(part))) {
    return (value) => {
      if (!Number.isInteger(value) || value < 0 || value >= 1e21) return value;
      const digits = [...String(value).padStart(zeros, '0')];
      digits.unshift(digits.splice(0, digits.length - zeros + 1).join(''));
      return { value, shown: pattern.map((part) => (part === '0' ? digits.shift() : literal(part))).join('') };
    };
  }
  // A sign in quotes only decorates: the cell holds 25 and shows 25%.
  if (/" ?%"|\\%/.test(code)) return (value) => ({ value: value / 100, shown: `${value}%` });
  if (isPercent) return (value) => ({ value, shown: shown(value) });
  if (!/[ymdhs]/i.test(symbols) || /[0#]{2}|#|general|standard/i.test(symbols.replace(/s\.0+/i, ''))) return Number;
  // A date stays text, so that a 1.5 which Excel has turned into 1 May is a bad cell and not 45,000.
  const epoch = from1904 ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, 30);
  return (days) => {
    const date = new Date(epoch + Math.round((days * DAY_MILLISECONDS) / 1000) * 1000);
    return Number.isNaN(date.getTime()) ? days : date.toISOString().replace(/(T00:00:00)?\.000Z$/, '');
  };
}
