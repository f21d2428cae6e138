// Which unit of time a table is solved in. A column that states none, and the base, are taken to be in that unit.
import { InputError, type Warning } from '../../../vocabulary/errors.js';
import { isItemKey } from '../../../vocabulary/item-keys.js';
import { isScenarioKey, isTimed } from '../../../vocabulary/keys.js';
import { quote } from '../../../vocabulary/problems.js';
import { type RawRow, sampleOf } from '../../rows.js';
import { optionHint, type ReadOptions } from '../options.js';
import type { Period } from '../units/periods.js';
import { periodIn, unitOf } from '../units/unit.js';
import { type HeaderCell, isSure } from './header-cell.js';
import { type Timing, timingOf } from './unit-fit.js';

const UNIT_HEADER = /^(period|per|basis|uom|(.* )?(time )?units?( of time)?)$/i;
/** In the table's unit of time. A longer set-up under a header with no unit is likely to be in a shorter one. */
const LONGEST_SETUP = 5;
/** Few plants count in minutes or in years. */
const RARE = /second|minute|month|quarter|year/;

export type Sheet = { cells: HeaderCell[]; rows: RawRow[]; options: ReadOptions; warnings: Warning[] };
type Timed = Timing & { cell: HeaderCell };

/** The unit that the user gave or, failing that, the demand's. Undefined where nothing states one. */
export function timeUnitOf({ cells, rows, options, warnings }: Sheet): Period | undefined {
  const { timeUnit: given, base = {} } = options;
  const timed = cells.map((cell) => ({ ...timingOf(cell), cell })).filter((each): each is Timed => 'form' in each);
  const stated = timed.filter(({ span }) => span);
  const demand = stated.find(({ cell }) => cell.key === 'arrivalRate');
  const unit = given ?? demand?.span?.period ?? sharedUnit(stated, warnings);
  const odd = stated.find(({ span }) => span?.period !== unit && (span?.period === 'shift' || unit === 'shift'));
  if (odd) {
    const message = `${quote(odd.cell.text)} cannot be converted to ${unit}s, since the length of a shift is not known. Restate what is per shift as per hour or per day.`;
    throw new InputError({ key: odd.cell.key as string, message });
  }

  const isMixed = stated.some(({ span, form }) => span?.period !== unit && form !== 'length');
  const isPeriod = (text: string): unknown => text.length > 1 && periodIn(text);
  const byRow = cells.find((cell) => !cell.key && UNIT_HEADER.test(cell.name) && sampleOf(cell, rows).some(isPeriod));
  // The rest is unlikely to be in such a unit of the demand's.
  const isUnusual = !given && unit !== undefined && RARE.test(unit);
  for (const { cell, form } of timed.filter(({ span }) => !span)) {
    const fix = `Add the unit to its header, as in (${form === 'per' ? 'per day' : 'days'}) or (${form === 'per' ? 'per year' : 'min'}).`;
    // A lead time is in days by custom. A plant's own times are as often in minutes or hours.
    const isPlanners = !isSure(cell) && !isItemKey(cell.key ?? '');
    const isLong = (text: string): boolean =>
      cell.key === 'setupTime' && /[ -]/.test(cell.name) && +text > LONGEST_SETUP;
    const isDoubtful = isPlanners ? form !== 'per' || isMixed : sampleOf(cell, rows).some(isLong);
    const why =
      (byRow && cell.text !== cell.key && `${quote(byRow.text)} cannot give each row its own`) ||
      (unit && cell.key !== 'arrivalRate' && isDoubtful && `need not be in ${unit}s`);
    const unstated = `${quote(cell.text)} states no unit of time`;
    if (why) throw new InputError({ key: 'table', message: `${unstated}, and ${why}. ${fix}` });
    const isLength = form === 'each' || (form === 'length' && cell.text !== cell.key);
    const isOfDemand = cell.key === 'arrivalRate' && given !== undefined;
    if (isOfDemand || !(isLength || isMixed || isUnusual) || (given && cell.text === cell.key)) continue;
    const taken = !unit ? "in the rates' own unit of time" : form === 'per' ? `per ${unit}` : `in ${unit}s`;
    warnings.push({ code: 'assumed-unit', message: `${unstated}, so it is taken to be ${taken}. ${fix}` });
  }
  const ofBase = Object.keys(base).filter((key) => isScenarioKey(key) && isTimed(key) && base[key]);
  const fromBase = ofBase.filter((key) => !cells.some((cell) => cell.key === key));
  if (!isUnusual || fromBase.length === 0) return unit;
  const message = `the demand is per ${unit}, and the base's ${fromBase.join(', ')} need not be. Name the base's unit of time, as in ${optionHint('timeUnit', 'day')}.`;
  throw new InputError({ key: 'timeUnit', message });
}

/** Where the demand states no unit, the others' will do only if they agree on a usual one, and nothing is converted. */
function sharedUnit(stated: Timed[], warnings: Warning[]): Period | undefined {
  const unit = stated[0]?.span?.period;
  if (!unit) return undefined;
  const isPlain = ({ form, cell }: Timed): boolean => form === 'per' && !unitOf(cell.unitWords).isPercent;
  const needy = stated.find((timed) => timed.span?.period !== unit || RARE.test(unit) || !isPlain(timed));
  const fix = `with ${optionHint('timeUnit', 'day')}, or hour, week, month or year`;
  if (needy) {
    const message = `${quote(needy.cell.text)} is in ${needy.span?.period}s, but the demand has no unit of time to convert it to. Give the unit of the demand and the base ${fix}.`;
    throw new InputError({ key: 'timeUnit', message });
  }
  const message = `${quote(stated[0].cell.text)} is per ${unit} and the demand states no unit, so it is taken to be per ${unit} too. If it is not, give its unit ${fix}.`;
  warnings.push({ code: 'assumed-unit', message });
  return unit;
}
