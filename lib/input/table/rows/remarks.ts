// What a sheet says outside its table, in titles, footnotes and blocks of assumptions. None of it is read as a value.
import { InputError, type Warning } from '../../../vocabulary/errors.js';
import { quote } from '../../../vocabulary/problems.js';
import { readingsOf } from '../cell-number.js';
import { type HeaderCell, headerCells, unitIn } from '../columns/header-cell.js';
import { timingOf } from '../columns/unit-fit.js';
import { optionHint } from '../options.js';
import { isEmpty, type RawRow, textOf } from '../sheet.js';
import { isLonger, type Period } from '../units/periods.js';
import { unitOf, wordsOf } from '../units/unit.js';

const MOST_SETTINGS = 3;
const STATED_PERIOD =
  /(?<!(?:hours?|hrs?|days?|shifts?) ?)(?:\bper |\/)(?:hour|hr|day|week|wk|month|quarter|year|yr|annum)\b|\b(?:hourly|daily|weekly|monthly|quarterly|annual|yearly)(?= (?:demand|usage|figures|quantities|volumes?|sales|rates|units|consumption))/i;
const STATED_SCALE = /\bin (?:thousands|millions|1,?000s?)\b|(?<![\d,.'])['’]?000['’]?s\b|\(['’]?000\)/i;

/** Pairs of cells such as `Holding cost` and `25%`, which their writer expects to count. */
export function settingsIn(rows: RawRow[], where: string, isTaken = (_position: number): boolean => false): Warning[] {
  const warnings = rows.flatMap(({ line, cells }) => {
    const filled = [...cells.keys()].filter((at) => !isEmpty(cells[at]) && !isTaken(at));
    return filled.slice(1).flatMap((at, before): Warning[] => {
      const name = cells[filled[before]];
      if (typeof name !== 'string' || !readingsOf(textOf(cells[at]))) return [];
      const [{ key, claim, text }] = headerCells({ line, cells: [name] });
      if (!key || claim === 'letter') return [];
      const message = `line ${line} gives ${quote(text)} ${where}, where it is not read. Give it a column, or use --set ${key}=VALUE.`;
      return [{ code: 'doubtful-row', message }];
    });
  });
  return warnings.slice(0, MOST_SETTINGS);
}

/** Refuses, or warns of, a remark that gives the demand a unit which its header does not. */
export function unitsInRemarks(
  remarks: { line: number; text: string }[],
  columns: HeaderCell[],
  unit: { given?: Period; used?: Period },
): Warning[] {
  const demand = columns.find(({ key }) => key === 'arrivalRate');
  if (!demand) return [];
  const find = (pattern: RegExp): { where: string; match: string } | undefined => {
    const remark = remarks.find(({ text }) => pattern.test(text));
    const match = remark && pattern.exec(remark.text)?.[0];
    return match ? { where: `line ${remark.line} says ${quote(match)}`, match } : undefined;
  };
  const warnings: Warning[] = [];
  const scale = !columns.some((cell) => unitIn(cell).scale) && find(STATED_SCALE);
  if (scale) {
    const message = `${scale.where}, but only a column's own unit counts, so nothing is scaled. Put it in the headers, as in Demand ('000 per week).`;
    warnings.push({ code: 'doubtful-unit', message });
  }
  const stated = !unit.given && !timingOf(demand)?.span && find(STATED_PERIOD);
  const period = stated ? unitOf(wordsOf(stated.match)).per?.period : undefined;
  if (!stated || !period) return warnings;
  const fix = `Give the unit of the demand and the base with ${optionHint('timeUnit', period)}, or put the demand's in its header.`;
  if (unit.used && unit.used !== period) {
    const message = `${quote(demand.text)} states no unit of time. Another column is per ${unit.used}, but ${stated.where}. ${fix}`;
    throw new InputError({ key: 'timeUnit', message });
  }
  if (!unit.used && isLonger(period, 'week')) {
    const message = `${stated.where}, and no column states a unit, so every rate and cost is taken to be per ${period}, the base's too. If some are not, put each column's unit in its header.`;
    warnings.push({ code: 'assumed-unit', message });
  }
  return warnings;
}
