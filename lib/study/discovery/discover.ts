import * as z from 'zod';
import { toDigits } from '../../math/digits.js';
import { hash, permutation } from '../../math/hashing.js';
import { checkOptions, optionError, optionGroup } from '../../queue/solver/options.js';
import { InputError, type Warning } from '../../vocabulary/errors.js';
import { whole } from '../../vocabulary/schemas.js';
import type { InputValue } from '../study.js';
import { bestOf, pathOf, type SettledStep, settled } from './boxes.js';
import { addCase, type Cases, cellsOf, emptyCases } from './cases.js';
import { CountedBox } from './counted-box.js';
import type { ChosenBox, DiscoverOptions, Discovery, Limit, Points } from './types.js';
import { describeBox, describeLimit, describeNoBox, type Predicate } from './words.js';

export const PEEL = { usual: 0.05, least: 0.005, most: 0.5 };
/** An input with more kinds of text than these allow names scenarios, and does not group them. */
const TEXTS = { always: 10, most: 100, rowsEach: 3 };
const MOST_POINTS = 1000;
/** However rare the marked scenarios are, a picture gets this many of them. */
const FEWEST_MARKED_POINTS = 100;

/**
 * Finds the box of inputs that holds the marked rows, by the patient rule induction method (PRIM).
 *
 * @example
 * const inputs = [{ arrivalRate: 3.4, maxRate: 4 }, { arrivalRate: 2.6, maxRate: 4.5 }, …];
 * const marked = inputs.map((keys) => solve({ ...plant, ...keys }).metrics.fillRate < 0.9);
 * discover(inputs, marked).finding; // "When arrivalRate is above 3.3 and maxRate is below 4.2, 91% of scenarios…"
 *
 * @throws InputError unless each row has a mark, or for a bad option.
 */
export function discover(
  rows: readonly Record<string, InputValue | boolean | undefined>[],
  marked: readonly (boolean | number)[],
  options: DiscoverOptions = {},
): Discovery {
  const isMark = (mark: unknown): boolean => typeof mark === 'boolean' || mark === 0 || mark === 1;
  if (!Array.isArray(rows) || !Array.isArray(marked) || marked.length !== rows.length || !marked.every(isMark)) {
    const message = 'discover needs a list of rows, and a list as long with true or false for each of them.';
    throw new InputError({ key: 'marked', message });
  }
  const names = new Set<string>();
  for (const row of rows) for (const name in row) names.add(name);
  const columns = [...names].map((name) => {
    const cells = rows.map((row) => row?.[name] ?? null);
    const isNumber = cells.every((cell) => cell === null || typeof cell === 'number');
    const tidy = (cell: unknown): InputValue =>
      isNumber ? (Number.isFinite(cell) ? (cell as number) : null) : cell === null ? null : String(cell);
    return { name, type: isNumber ? ('number' as const) : ('text' as const), cells: cells.map(tidy) };
  });
  const cases = emptyCases(columns, rows.length);
  const cells = columns.map((column) => column.cells);
  for (let row = 0; row < rows.length; row++) addCase(cases, cells, row, Boolean(marked[row]));
  return discoverIn(cases, checkDiscoverOptions(options), 'are marked');
}

const SHARE = `must be a share from ${PEEL.least} to ${PEEL.most}, such as ${PEEL.usual}`;
export const peelOption = z.number({ error: SHARE }).gte(PEEL.least, SHARE).lte(PEEL.most, SHARE);

export function checkDiscoverOptions(options: unknown): DiscoverOptions {
  return checkOptions(optionGroup({ peel: peelOption.optional(), box: whole(0).optional() }), options);
}

export function discoverIn(cases: Cases, { peel = PEEL.usual, box }: DiscoverOptions, predicate: Predicate): Discovery {
  const mostTexts = Math.min(TEXTS.most, Math.max(TEXTS.always, cases.length / TEXTS.rowsEach));
  const named = cases.inputs.filter(({ names }) => names && names.size > mostTexts);
  const warnings = named.map(({ name }): Warning => {
    return {
      code: 'too-many-values',
      message: `${name} has too many different texts to group scenarios by, so it is left out.`,
    };
  });
  const counted = new CountedBox({ ...cases, inputs: cases.inputs.filter((input) => !named.includes(input)) });
  const { rows: scenarios, marked } = counted.all;
  const inputs = counted.inputs.map(({ name }) => name);
  const path = marked > 0 ? pathOf(counted, peel) : [];
  const best = bestOf(counted, path, peel);
  if (!best) {
    const finding = describeNoBox(marked, scenarios, inputs.length > 0, predicate);
    return { scenarios, marked, inputs, box: null, path: [], finding, points: null, warnings };
  }
  if (box !== undefined && box >= path.length) {
    throw optionError('box', `box is ${box}, but the path has the boxes 0 to ${path.length - 1}. Choose one of those.`);
  }
  const chosen = box === undefined ? best : settled(counted, path, box, peel);
  const worded = wordedBox(counted, chosen);
  const phrases = Object.entries(worded.limits).map(([name, { words }]) => `${name} is ${words}`);
  if (phrases.length > 0 && !chosen.beatsChance) {
    const message = `Chance could explain box ${box}: a search finds as good a one among random marks.`;
    warnings.push({ code: 'chance-box', message });
  }
  counted.setAll(chosen.spans);
  const finding = describeBox(worded, phrases, predicate);
  const boxes = path.map((step) => step.box);
  return { scenarios, marked, inputs, box: worded, path: boxes, finding, points: pointsOf(counted), warnings };
}

function wordedBox({ inputs }: CountedBox, { box, step, dropped }: SettledStep): ChosenBox {
  const inWords = (limits: Record<string, Limit>): ChosenBox['limits'] =>
    Object.fromEntries(
      inputs.flatMap(({ name, isWhole, values, order, filled }) => {
        if (!Object.hasOwn(limits, name)) return [];
        const range = values[order[filled - 1]] - values[order[0]];
        return [[name, { ...limits[name], words: describeLimit(limits[name], { isWhole, range }) }]];
      }),
    );
  const where = inputs.flatMap(({ name, names }) => {
    if (!Object.hasOwn(box.limits, name)) return [];
    const { from, to, values } = box.limits[name];
    if (values?.length === 1) return `${name}="${values[0]}"`;
    if (values)
      return [...(names?.keys() ?? [])].flatMap((text) => (values.includes(text) ? [] : `${name}!="${text}"`));
    return [...(from === undefined ? [] : [`${name}>=${from}`]), ...(to === undefined ? [] : [`${name}<=${to}`])];
  });
  return { ...box, limits: inWords(box.limits), step, dropped: inWords(dropped), where };
}

/** A random choice of rows, in which rare marks have more than their share. */
function pointsOf({ inputs, marks, faults, all }: CountedBox): Points {
  const marked = Math.max(FEWEST_MARKED_POINTS, Math.round((MOST_POINTS * all.marked) / all.rows));
  const room = all.rows <= MOST_POINTS ? [all.rows, all.rows] : [MOST_POINTS - marked, marked];
  const rowAt = permutation(all.rows, hash(0, 0));
  const rows: number[] = [];
  for (let at = 0; at < all.rows && rows.length < MOST_POINTS; at++) {
    const row = rowAt(at);
    if (room[marks[row]]-- > 0) rows.push(row);
  }
  const rounded = (cell: InputValue): InputValue => (typeof cell === 'number' ? toDigits(cell, 8) : cell);
  return {
    inputs: Object.fromEntries(inputs.map((input) => [input.name, cellsOf(input, rows).map(rounded)])),
    marked: rows.map((row) => marks[row] === 1),
    inside: rows.map((row) => faults[row] === 0),
  };
}
