// Which unit of time a table is solved in. A column that states none, and the base, are taken to be in that unit.
import { InputError, type Warning } from '../../../vocabulary/errors.js';
import { isItemKey } from '../../../vocabulary/item-keys.js';
import { isScenarioKey, isTimed } from '../../../vocabulary/keys.js';
import { quote } from '../../../vocabulary/problems.js';
import { optionHint, type ReadOptions } from '../options.js';
import { type RawRow, textOf } from '../sheet.js';
import { isLonger, type Period } from '../units/periods.js';
import { unitOf, wordsOf } from '../units/unit.js';
import { type HeaderCell, isSure } from './header-cell.js';
import { type Timing, timingOf } from './unit-fit.js';

const UNIT_HEADER = /^(period|per|basis|uom|(.* )?(time )?units?( of time)?)$/i;
/** In the table's unit of time. A longer set-up under a header with no unit is likely to be in a shorter one. */
const LONGEST_SETUP = 5;

function isPeriod(text: string): boolean {
  const { per, time, unknown } = unitOf(wordsOf(text.slice(0, 60)));
  return unknown.length === 0 && (per !== undefined || (time !== undefined && text.length > 1));
}

interface Timed extends Timing {
  cell: HeaderCell;
}

/** The unit that the user gave or, failing that, the demand's. Undefined where nothing states one. */
export function timeUnitOf(
  cells: HeaderCell[],
  rows: RawRow[],
  { timeUnit: given, base = {} }: ReadOptions,
  warnings: Warning[],
): Period | undefined {
  const timed = cells.flatMap((cell): Timed[] => {
    const timing = timingOf(cell);
    return timing ? [{ ...timing, cell }] : [];
  });
  const stated = timed.filter(({ span }) => span);
  const demand = stated.find(({ cell }) => cell.key === 'arrivalRate');
  const unit = given ?? demand?.span?.period ?? sharedUnit(stated, warnings);
  const odd = stated.find(({ span }) => span?.period !== unit && (span?.period === 'shift' || unit === 'shift'));
  if (odd) {
    const message = `${quote(odd.cell.text)} cannot be converted to ${unit}s, since the length of a shift is not known. Restate what is per shift as per hour or per day.`;
    throw new InputError({ key: odd.cell.key as string, message });
  }

  const isMixed = stated.some(({ span, form }) => span?.period !== unit && form !== 'length');
  const column = (cell: HeaderCell): string[] => rows.slice(0, 1000).map((row) => textOf(row.cells[cell.position]));
  const byRow = cells.find((cell) => !cell.key && UNIT_HEADER.test(cell.name) && column(cell).some(isPeriod));
  // The rest is unlikely to be in such a unit of the demand's.
  const isUnusual = !given && unit !== undefined && isRare(unit);
  for (const { cell, form } of timed.filter(({ span }) => !span)) {
    const fix = `Add the unit to its header, as in (${form === 'per' ? 'per day' : 'days'}) or (${form === 'per' ? 'per year' : 'min'}).`;
    const refusal = (why: string): InputError =>
      new InputError({ key: 'table', message: `${quote(cell.text)} states no unit of time, and ${why}. ${fix}` });
    if (byRow && cell.text !== cell.key) throw refusal(`${quote(byRow.text)} cannot give each row its own`);
    // A lead time is in days by custom. A plant's own times are as often in minutes or hours.
    const isPlanners = !isSure(cell) && !isItemKey(cell.key ?? '');
    const isLong =
      cell.key === 'setupTime' && /[ -]/.test(cell.name) && column(cell).some((text) => Number(text) > LONGEST_SETUP);
    if (unit && cell.key !== 'arrivalRate' && (isPlanners ? form !== 'per' || isMixed : isLong)) {
      throw refusal(`need not be in ${unit}s`);
    }
    const isLength = form === 'each' || (form === 'length' && cell.text !== cell.key);
    const isOfDemand = cell.key === 'arrivalRate' && given !== undefined;
    if (isOfDemand || !(isLength || isMixed || isUnusual) || (given && cell.text === cell.key)) continue;
    const taken = !unit ? "in the rates' own unit of time" : form === 'per' ? `per ${unit}` : `in ${unit}s`;
    const message = `${quote(cell.text)} states no unit of time, so it is taken to be ${taken}. ${fix}`;
    warnings.push({ code: 'assumed-unit', message });
  }
  const fromBase = Object.keys(base).filter(
    (key) => isScenarioKey(key) && isTimed(key) && base[key] && !cells.some((cell) => cell.key === key),
  );
  if (isUnusual && fromBase.length > 0) {
    const message = `the demand is per ${unit}, and the base's ${fromBase.join(', ')} need not be. Name the base's unit of time, as in ${optionHint('timeUnit', 'day')}.`;
    throw new InputError({ key: 'timeUnit', message });
  }
  return unit;
}

/** Few plants count in minutes or in years. */
function isRare(unit: Period): boolean {
  return isLonger(unit, 'week') || isLonger('hour', unit);
}

/** Where the demand states no unit, the others' will do only if they agree on a usual one, and nothing is converted. */
function sharedUnit(stated: Timed[], warnings: Warning[]): Period | undefined {
  const unit = stated[0]?.span?.period;
  if (!unit) return undefined;
  const isPlain = ({ form, cell }: Timed): boolean => form === 'per' && !unitOf(cell.unitWords).isPercent;
  const needy = stated.find((timed) => timed.span?.period !== unit || isRare(unit) || !isPlain(timed));
  const fix = `with ${optionHint('timeUnit', 'day')}, or hour, week, month or year`;
  if (needy) {
    const message = `${quote(needy.cell.text)} is in ${needy.span?.period}s, but the demand has no unit of time to convert it to. Give the unit of the demand and the base ${fix}.`;
    throw new InputError({ key: 'timeUnit', message });
  }
  const message = `${quote(stated[0].cell.text)} is per ${unit} and the demand states no unit, so it is taken to be per ${unit} too. If it is not, give its unit ${fix}.`;
  warnings.push({ code: 'assumed-unit', message });
  return unit;
}
