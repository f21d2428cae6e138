import { meanOf } from '../../math/sums.js';
import { lengthsOf, stridesOf } from '../../study/designs/steps.js';
import type { Study } from '../../study/study.js';
import type { Cell } from '../../vocabulary/keys/cells.js';
import type { Selection } from '../results/selection.js';
import type { Findings, PolicyChange, Row } from '../storage/records.js';

const MOST_STEPS = 24;
/** A longer axis of a grid is looked at in this many evenly spaced places. */
const LONGEST_LINE = 500;
const SAMPLE = { rows: 4000, files: 250, stretches: 10 };
/** Fewer scenarios than this have no quarters worth comparing. */
const FEWEST_FOR_QUARTERS = 8;

type Changes = Pick<Findings, 'heldAt' | 'policyChanges'>;

export function variedInputs({ columns }: Study, row: Row): Record<string, Cell> {
  return Object.fromEntries(columns.filter(({ varied }) => varied).map(({ name }) => [name, row[name] ?? null]));
}

/** How the base stock, and the start level if there is one, depend on each varied key, from a bounded number of rows. `solved` is any solved index. */
export async function policyChanges(selection: Selection, study: Study, solved: number): Promise<Changes> {
  if (study.design === 'grid') return alongGrid(selection, study, solved);
  // A table's columns move together, so a trend along one of them would mislead.
  if (study.design === 'table') return { policyChanges: [] };
  const rows = await selection.rowsAt(sampleIndices(study.total, selection.sweep.batches.size));
  const keys = study.columns.filter(({ varied }) => varied);
  if (study.design !== 'one-at-a-time') {
    const numeric = keys.filter(({ type }) => type === 'number');
    return { policyChanges: numeric.flatMap(({ name }) => betweenQuarters(name, rows) ?? []) };
  }
  const heldAt = variedInputs(study, rows[0]);
  const lines = keys.map(({ name: key }) => {
    const line = rows.filter((row) => keys.every(({ name }) => name === key || row[name] === heldAt[name]));
    return along(key, line);
  });
  return { heldAt, policyChanges: lines };
}

/** Follows each axis through the middle of the grid, or through a solved scenario where the middle was refused. */
async function alongGrid(selection: Selection, study: Study, solved: number): Promise<Changes> {
  const lengths = lengthsOf(study.axes);
  const strides = stridesOf(lengths);
  const middle = lengths.reduce((index, length, at) => index + ((length - 1) >> 1) * strides[at], 0);
  const [preferred, fallback] = await selection.rowsAt([middle, solved]);
  const centre = preferred.status === 'solved' ? preferred : fallback;
  const changes: PolicyChange[] = [];
  for (const [at, { key }] of study.axes.entries()) {
    const [length, stride] = [lengths[at], strides[at]];
    if (length < 2) continue;
    const first = centre.index - (Math.floor(centre.index / stride) % length) * stride;
    const points = Math.min(length, LONGEST_LINE);
    const places = Array.from({ length: points }, (_, point) => Math.round((point * (length - 1)) / (points - 1)));
    changes.push(along(key, await selection.rowsAt(places.map((place) => first + place * stride))));
  }
  return { heldAt: variedInputs(study, centre), policyChanges: changes };
}

/** A key's value in a row, and the row's levels; none if it was refused. */
interface Point {
  value: number | string;
  levels?: { baseStock: number; startBelow?: number };
}

/** By rising value, where that is a number. */
function pointsOf(key: string, rows: Row[]): Point[] {
  const points = rows.flatMap(({ [key]: value, baseStock, startBelow }): Point | [] => {
    if (value === null || value === undefined) return [];
    if (baseStock === null) return { value };
    return { value, levels: { baseStock, ...(typeof startBelow === 'number' && { startBelow }) } };
  });
  return points.sort((a, b) => (typeof a.value === 'number' && typeof b.value === 'number' ? a.value - b.value : 0));
}

function along(key: string, line: Row[]): PolicyChange {
  const steps: PolicyChange['steps'] = [];
  const refused: NonNullable<PolicyChange['refused']> = [];
  let last: Point | undefined;
  for (const point of pointsOf(key, line)) {
    const { value, levels } = point;
    if (levels) {
      const isSame = levels.baseStock === last?.levels?.baseStock && levels.startBelow === last.levels.startBelow;
      if (!isSame) steps.push({ value, ...levels });
    } else if (last && !last.levels) refused[refused.length - 1].to = value;
    else refused.push({ from: value, to: value });
    last = point;
  }
  const changes = Math.max(0, steps.length - 1);
  return { key, steps: abridged(steps), changes, ...(refused.length > 0 && { refused: abridged(refused) }) };
}

/** A long list keeps its start and its last entry. */
function abridged<T>(list: T[]): T[] {
  return list.length > MOST_STEPS ? [...list.slice(0, MOST_STEPS - 1), ...list.slice(-1)] : list;
}

/** The quarters are those of all the scenarios drawn, so that refusals cannot move them unseen. */
function betweenQuarters(key: string, rows: Row[]): PolicyChange | undefined {
  const points = pointsOf(key, rows);
  if (points.length < FEWEST_FOR_QUARTERS || points[0].value === points[points.length - 1].value) return undefined;
  const quarter = points.length >> 2;
  const steps: PolicyChange['steps'] = [];
  const refused: PolicyChange['refused'] = [];
  for (const part of [points.slice(0, quarter), points.slice(-quarter)]) {
    const solved = part.flatMap(({ levels }) => levels ?? []);
    if (solved.length === 0) {
      refused.push({ from: part[0].value, to: part[quarter - 1].value });
      continue;
    }
    const hasStart = solved.some(({ startBelow }) => startBelow !== undefined);
    steps.push({
      value: meanOf(part.map(({ value }) => Number(value))),
      baseStock: meanOf(solved.map(({ baseStock }) => baseStock)),
      ...(hasStart && { startBelow: meanOf(solved.map(({ baseStock, startBelow }) => startBelow ?? baseStock)) }),
      ...(solved.length < quarter && { refusedShare: 1 - solved.length / quarter }),
    });
  }
  const [low, high = low] = steps;
  const changes = low?.baseStock === high?.baseStock && low?.startBelow === high?.startBelow ? 0 : 1;
  return { key, steps, changes, ...(refused.length > 0 && { refused }) };
}

/** Every index of a small sweep; of a large one, a few evenly spaced stretches, which lie in few files. */
function sampleIndices(total: number, batchSize: number): number[] {
  const size = Math.min(total, SAMPLE.rows, SAMPLE.files * batchSize);
  if (size === total) return Array.from({ length: total }, (_, index) => index);
  const stretch = Math.floor(size / SAMPLE.stretches);
  const gap = Math.floor(total / SAMPLE.stretches);
  return Array.from({ length: stretch * SAMPLE.stretches }, (_, at) => Math.floor(at / stretch) * gap + (at % stretch));
}
