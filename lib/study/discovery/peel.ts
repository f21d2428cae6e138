// The peeling of Friedman and Fisher's patient rule induction method (Statistics and Computing 9, 1999). Each step takes
// a thin slice off one end of one input, or one value of an input that holds text. The slices, the score and the way
// that ties are broken are those of EMA Workbench, so that the two give the same path.
import {
  type Count,
  type CountedBox,
  endBetween,
  FROM,
  isLimited,
  SIDES,
  type Side,
  type Span,
  withEnd,
} from './counted-box.js';

/** Peeling stops at this share of the rows, or at half the marked share where the marked are rare. */
const LEAST_MASS = 0.05;

/** The shares that a bold first step may take off. */
const BOLD_SHARES = [0.5, 0.75];

interface Slice extends Count {
  span: Span;
}

/** Peels the slice that gains most density for each row that it removes. False if none gains, or the box is too small. */
export function peel(box: CountedBox, share: number): boolean {
  const { rows, marked } = box.inside;
  let best: { input: number; slice: Slice; gain: number } | undefined;
  for (let input = 0; input < box.inputs.length; input++) {
    for (const slice of slicesOf(box, input, share)) {
      if (slice.rows === 0 || slice.rows === rows) continue;
      const gain = ((marked - slice.marked) / (rows - slice.rows) - marked / rows) / slice.rows;
      const isSimpler = best && gain === best.gain && isLimited(box.spans[input]) && !isLimited(box.spans[best.input]);
      if (gain > (best?.gain ?? 0) || isSimpler) best = { input, slice, gain };
    }
  }
  if (!best || rows - best.slice.rows < Math.min(LEAST_MASS * box.all.rows, box.all.marked / 2)) return false;
  box.set(best.input, best.slice.span);
  return true;
}

/** For each end of each input, the large slice that leaves the box densest. The most promising come first. */
export function boldCuts(box: CountedBox): { input: number; span: Span }[] {
  const { rows, marked } = box.inside;
  const densityAfter = (slice: Slice): number => (marked - slice.marked) / (rows - slice.rows);
  const densestFirst = (a: Slice, b: Slice): number => densityAfter(b) - densityAfter(a);
  const cuts = box.inputs.flatMap(({ names, filled }, input) =>
    (names ? [] : SIDES).flatMap((side) => {
      const slices = BOLD_SHARES.flatMap((share) => endSlice(box, input, side, filled, share) ?? []);
      return slices
        .sort(densestFirst)
        .slice(0, 1)
        .map((slice) => ({ ...slice, input }));
    }),
  );
  return cuts.sort(densestFirst);
}

/** What the box holds of some rows. With `faults` 1, what only one limit keeps out of it. */
export function countAmong(box: CountedBox, rows: Uint32Array, faults = 0): Count {
  const count = { rows: 0, marked: 0 };
  for (let at = 0; at < rows.length; at++) {
    if (box.faults[rows[at]] !== faults) continue;
    count.rows++;
    count.marked += box.marks[rows[at]];
  }
  return count;
}

function slicesOf(box: CountedBox, input: number, share: number): Slice[] {
  const { names, order, filled } = box.inputs[input];
  const span = box.spans[input];
  // The first limit on an input also bars the rows that have no value for it.
  const empty = countAmong(box, order.subarray(filled));
  const slices = names
    ? [...names.values()].flatMap((code): Slice | [] => {
        const count = span.barred.includes(code) ? undefined : countAmong(box, box.rowsWith(input, code));
        return count?.rows ? { ...count, span: { ...span, barred: [...span.barred, code] } } : [];
      })
    : SIDES.flatMap((side) => endSlice(box, input, side, box.inside.rows - empty.rows, share) ?? []);
  return slices.map((slice) => ({ ...slice, rows: slice.rows + empty.rows, marked: slice.marked + empty.marked }));
}

/** The rows up to a quantile of the box's `size` values, with all that tie with the last of them. */
function endSlice(box: CountedBox, input: number, side: Side, size: number, share: number): Slice | undefined {
  const { faults, marks } = box;
  const { order, values, filled } = box.inputs[input];
  const span = box.spans[input];
  const wanted = side === FROM ? Math.floor((size - 1) * share) + 1 : size - Math.ceil((size - 1) * (1 - share));
  const step = side === FROM ? 1 : -1;
  let [rows, marked, last] = [0, 0, Number.NaN];
  for (let at = box.placeOf(input, side, span.ends[side]) - side; at >= 0 && at < filled; at += step) {
    const row = order[at];
    if (faults[row] > 0) continue;
    if (rows >= wanted && values[row] !== last) {
      return { rows, marked, span: withEnd(span, side, endBetween(box.inputs[input], values[row], last)) };
    }
    marked += marks[row];
    if (++rows === wanted) last = values[row];
  }
  return undefined;
}
