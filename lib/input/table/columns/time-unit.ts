// Which unit of time a table is solved in. A column that states none, and the base, are taken to be in that unit.
import { InputError, type Warning } from '../../../vocabulary/errors.js';
import { isScenarioKey, isTimed } from '../../../vocabulary/keys.js';
import { quote } from '../../../vocabulary/problems.js';
import { optionHint } from '../options.js';
import { isLonger, type Period } from '../units/periods.js';
import { unitOf } from '../units/unit.js';
import type { HeaderCell } from './header-cell.js';
import { type Timing, timingOf } from './unit-fit.js';

interface Timed extends Timing {
  cell: HeaderCell;
}

/** The unit that the user gave or, failing that, the demand's. Undefined where nothing states one. */
export function timeUnitOf(
  keyColumns: HeaderCell[],
  given: Period | undefined,
  base: Record<string, unknown>,
  warnings: Warning[],
): Period | undefined {
  const timed = keyColumns.flatMap((cell): Timed[] => {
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

  const isMixed = stated.some(({ span }) => span?.period !== unit);
  // Few plants count in minutes or in years, so the rest is unlikely to be in such a unit of the demand's.
  const isUnusual = !given && unit !== undefined && (isLonger(unit, 'week') || isLonger('hour', unit));
  for (const { cell, form } of timed.filter(({ span }) => !span)) {
    const isLength = form === 'each' || (form === 'length' && cell.text !== cell.key);
    const isOfDemand = cell.key === 'arrivalRate' && given !== undefined;
    if (isOfDemand || !(isLength || isMixed || isUnusual) || (given && cell.text === cell.key)) continue;
    const taken = unit
      ? `${form === 'per' ? 'per' : 'in'} ${unit}${form === 'per' ? '' : 's'}`
      : "in the rates' own unit of time";
    const example = form === 'per' ? 'per year' : 'min';
    const message = `${quote(cell.text)} states no unit of time, so it is taken to be ${taken}. If it is not, add the unit to its header, as in (${example}).`;
    warnings.push({ code: 'assumed-unit', message });
  }
  const fromBase = Object.keys(base).filter(
    (key) => isScenarioKey(key) && isTimed(key) && base[key] && !keyColumns.some((cell) => cell.key === key),
  );
  if (isUnusual && fromBase.length > 0) {
    const message = `the demand is per ${unit}, so the base's ${fromBase.join(', ')} ${fromBase.length > 1 ? 'are' : 'is'} taken to be per ${unit} too. If the base has another unit, name it with ${optionHint('timeUnit', 'day')}.`;
    warnings.push({ code: 'assumed-unit', message });
  }
  return unit;
}

/** Where the demand states no unit, the others' will do only if they agree on a usual one, and nothing is converted. */
function sharedUnit(stated: Timed[], warnings: Warning[]): Period | undefined {
  const unit = stated[0]?.span?.period;
  if (!unit) return undefined;
  const needy = stated.find(
    ({ form, span, cell }) =>
      form !== 'per' ||
      span?.period !== unit ||
      isLonger(unit, 'week') ||
      isLonger('hour', unit) ||
      (cell.key === 'holdingCost' && unitOf(cell.unitWords).isPercent),
  );
  const fix = `with ${optionHint('timeUnit', 'day')}, or hour, week, month or year`;
  if (needy) {
    const message = `${quote(needy.cell.text)} is in ${needy.span?.period}s, but the demand has no unit of time to convert it to. Give the unit of the demand and the base ${fix}.`;
    throw new InputError({ key: 'timeUnit', message });
  }
  const message = `${quote(stated[0].cell.text)} is per ${unit} and the demand states no unit, so it is taken to be per ${unit} too. If it is not, give its unit ${fix}.`;
  warnings.push({ code: 'assumed-unit', message });
  return unit;
}
