import { CRITERIA, SCENARIO_KEYS } from '../../queue/model/scenario.js';
import { caught, InputError, LimitError, type Warning } from '../../vocabulary/errors.js';
import { cellOf } from '../../vocabulary/keys/cells.js';
import { DOTTED_KEY } from '../../vocabulary/keys/dotted.js';
import { isNumericKey, keyForSymbol, keyInfo, kindOf } from '../../vocabulary/keys.js';
import { parseOrderSizes } from '../../vocabulary/order-sizes.js';
import { quote } from '../../vocabulary/problems.js';
import { suggest } from '../../vocabulary/suggest.js';
import { MAX_LIST_VALUES, type Range, type Variation } from '../spec.js';
import type { Axis, DesignName, DrawnAxis, StepsAxis } from '../study.js';
import { SOBOL_DIMENSIONS } from './sobol-sequence.js';
import { stepValue } from './steps.js';

/** A Sobol design needs two dimensions for each. */
export const MAX_VARIED_KEYS = SOBOL_DIMENSIONS / 2;
const VARIABLE_KEYS = SCENARIO_KEYS.filter((key) => key !== 'modes');

/** What a list's values must be, and an example for the kinds that have no range. */
const LISTED: Record<string, { wanted: string; example?: string }> = {
  number: { wanted: 'a number' },
  choice: { wanted: 'average, discounted or pathwise', example: '[average, discounted]' },
  boolean: { wanted: 'true or false', example: '[false, true]' },
  sizes: { wanted: 'order sizes such as "1:50 6:30 12:20"', example: '["1", "1:50 6:30 12:20"]' },
};

export function isSampled(design: DesignName): boolean {
  return design === 'latin-hypercube' || design === 'sobol' || design === 'morris';
}

/** Checks what `vary` asks for against the design. Adds to `warnings` where a setting has no effect. By default a scenario's keys are `known`. */
export function axesOf(
  vary: Record<string, Variation> | undefined,
  design: DesignName,
  warnings: Warning[],
  known?: string[],
): Axis[] {
  const keys = Object.keys(vary ?? {});
  // A grid over no keys is the base alone, which is how one heavy scenario runs as a sweep.
  if (!vary || (keys.length === 0 && design !== 'grid')) {
    throw fault(
      'vary',
      'is missing or empty. Add the keys to vary, as in vary: { holdingCost: [1, 2, 4] }; or a table.',
    );
  }
  for (const key of keys) checkKey(key, known);
  const part = keys.find((key) => key.startsWith('orderSizes.'));
  if (part && vary.orderSizes) throw fault(`vary.${part}`, 'cannot vary beside orderSizes as a whole. Remove one.');
  if (keys.length > MAX_VARIED_KEYS) {
    const message = `vary has ${keys.length} keys, past the limit of ${MAX_VARIED_KEYS}. Move some to base.`;
    throw new LimitError({ key: 'vary', message });
  }
  return Object.entries(vary).map(([key, variation]) => {
    if (Array.isArray(variation)) return listAxis(key, variation);
    checkRange(key, variation);
    return isSampled(design) ? drawnAxis(key, variation, warnings) : stepsAxis(key, variation, design, warnings);
  });
}

function fault(key: string, rest: string): InputError {
  return new InputError({ key, message: `${key} ${rest}` });
}

function checkKey(key: string, known: string[] = VARIABLE_KEYS): void {
  if (known.includes(key) || (known === VARIABLE_KEYS && DOTTED_KEY.test(key))) return;
  if (key.startsWith('modes')) {
    throw fault('vary.modes', 'cannot vary as a whole. Name one number, such as modes.1.rate or modes.1.runningCost.');
  }
  const isDemand = known !== VARIABLE_KEYS && ['demand', 'arrivalRate'].includes(key);
  const guess = isDemand ? 'scale.demand' : (keyForSymbol(key) ?? suggest(key, known));
  const fix = guess ? `Did you mean ${guess}?` : `Remove it, or use one of: ${known.join(', ')}.`;
  throw new InputError({ key: `vary.${key}`, message: `unknown key ${quote(`vary.${key}`)}. ${fix}` });
}

function isWhole(key: string): boolean {
  return isNumericKey(key) ? keyInfo(key).whole === true : key.endsWith('.size');
}

function listAxis(key: string, given: unknown[]): Axis {
  const kind = kindOf(key);
  const values = given.map((value, at) => {
    const cell = cellOf(key, value);
    if (
      cell !== null &&
      (kind === 'choice' ? CRITERIA.some((name) => name === cell) : kind !== 'sizes' || isSizes(cell))
    )
      return cell;
    throw fault(`vary.${key}.${at}`, `must be ${LISTED[kind].wanted}, but is ${quote(value)}.`);
  });
  return { key, kind: 'list', values };
}

function checkRange(key: string, range: Range): void {
  const { example } = LISTED[kindOf(key)];
  if (example) throw fault(`vary.${key}`, `must be a list, such as ${example}.`);
  for (const end of ['from', 'to'] as const) {
    if (isWhole(key) && !Number.isInteger(range[end])) {
      throw fault(`vary.${key}.${end}`, `must be a whole number, but is ${range[end]}.`);
    }
    if (range.distribution === 'log-uniform' && range[end] <= 0) {
      throw fault(`vary.${key}.${end}`, `must be above 0 for a log-uniform range, but is ${range[end]}.`);
    }
  }
  for (const [name, owner] of Object.entries({
    mode: 'triangular',
    mean: 'truncated-normal',
    sd: 'truncated-normal',
  })) {
    if (name in range && range.distribution !== owner) {
      throw fault(`vary.${key}.${name}`, `belongs to distribution: ${owner}. Add that, or remove ${name}.`);
    }
  }
}

function drawnAxis(key: string, range: Range, warnings: Warning[]): DrawnAxis {
  const { from, to, distribution = 'uniform' } = range;
  if (from > to) throw fault(`vary.${key}.from`, `(${from}) is above to (${to}). Swap them.`);
  if (range.steps !== undefined) {
    warnings.push({
      code: 'unused-key',
      message: `vary.${key}.steps has no effect: this design draws from the range.`,
    });
  }
  const within = (name: 'mode' | 'mean'): number => {
    const value = range[name] ?? (from + to) / 2;
    if (value >= from && value <= to) return value;
    throw fault(`vary.${key}.${name}`, `(${value}) must lie from ${from} to ${to}. Move it, or widen the range.`);
  };
  const axis = { key, kind: 'drawn', whole: isWhole(key), from, to } as const;
  if (distribution === 'triangular') return { ...axis, distribution, mode: within('mode') };
  if (distribution !== 'truncated-normal') return { ...axis, distribution };
  return { ...axis, distribution, mean: within('mean'), sd: range.sd ?? (to - from) / 6 };
}

function stepsAxis(key: string, range: Range, design: DesignName, warnings: Warning[]): Axis {
  const { from, to, distribution = 'uniform' } = range;
  if (distribution !== 'uniform' && distribution !== 'log-uniform') {
    const fix = 'Use design: latin-hypercube, sobol or morris; or remove it.';
    throw fault(`vary.${key}.distribution`, `is ${distribution}, but a ${design} design draws nothing. ${fix}`);
  }
  const wholeNumbers = isWhole(key) ? Math.abs(to - from) + 1 : undefined;
  const steps = range.steps ?? (design === 'one-at-a-time' ? 2 : wholeNumbers);
  if (steps === undefined) {
    const fix = 'Add how many values to take, such as steps: 11; or choose a sampled design, such as design: sobol.';
    throw fault(`vary.${key}.steps`, `is missing. ${fix}`);
  }
  if (steps === 1 && from !== to) {
    throw fault(
      `vary.${key}.steps`,
      `is 1, which cannot reach from ${from} to ${to}. Use 2 or more, or list one value.`,
    );
  }
  const axis: StepsAxis = { key, kind: 'steps', from, to, steps, log: distribution === 'log-uniform' };
  if (wholeNumbers === undefined) return axis;

  const values = wholeValues({ ...axis, steps: axis.log ? steps : Math.min(steps, wholeNumbers) });
  if (values.length < steps && range.steps !== undefined) {
    const message = `${key} is a whole number, so its ${steps} steps from ${from} to ${to} give only ${values.length} different values.`;
    warnings.push({ code: 'fewer-steps', message });
  }
  return { key, kind: 'list', values };
}

function wholeValues(axis: StepsAxis): number[] {
  if (axis.steps > MAX_LIST_VALUES) {
    const key = `vary.${axis.key}.steps`;
    throw new LimitError({
      key,
      message: `${key} is past the limit of ${MAX_LIST_VALUES} for a whole number. Use fewer.`,
    });
  }
  return [...new Set(Array.from({ length: axis.steps }, (_, position) => Math.round(stepValue(axis, position))))];
}

function isSizes(cell: string | number): boolean {
  const sizes = caught(() => parseOrderSizes(String(cell)), InputError);
  return Array.isArray(sizes) && sizes.length > 0;
}
