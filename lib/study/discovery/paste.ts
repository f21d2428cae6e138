// Pasting gives back what peeling took too early or too coarsely. A side moves outwards wherever that leaves the box at
// least as dense. Equality counts, or a box that holds only marked rows could never grow to its region's true edge.
import { type CountedBox, endBetween, FROM, OPEN, SIDES, type Side, type Span, withEnd } from './counted-box.js';
import { countAmong } from './peel.js';

/** Looks as far as this `share` of the box's rows past each side, again and again until no side moves. */
export function paste(box: CountedBox, share: number): void {
  for (let before = 0; box.inside.rows > before; ) {
    before = box.inside.rows;
    for (let input = 0; input < box.inputs.length; input++) {
      for (const code of box.spans[input].barred) widen(box, input, withText(box, input, code));
      for (const side of SIDES) widen(box, input, withSlice(box, input, side, share));
    }
  }
}

function widen(box: CountedBox, input: number, span: Span | undefined): void {
  if (span) box.set(input, span);
}

function withText(box: CountedBox, input: number, code: number): Span | undefined {
  const { inside } = box;
  const { rows, marked } = countAmong(box, box.rowsWith(input, code), 1);
  if (rows === 0 || marked * inside.rows < inside.marked * rows) return undefined;
  return { ...box.spans[input], barred: box.spans[input].barred.filter((other) => other !== code) };
}

function withSlice(box: CountedBox, input: number, side: Side, share: number): Span | undefined {
  const span = box.spans[input];
  if (span.ends[side] === OPEN[side]) return undefined;
  const { faults, marks, inside } = box;
  const { order, values, filled } = box.inputs[input];
  const step = side === FROM ? -1 : 1;
  let [rows, marked, last] = [0, 0, Number.NaN];
  let end: number | undefined;
  const isAsDense = (): boolean => rows > 0 && marked * inside.rows >= inside.marked * rows;
  for (let at = box.placeOf(input, side, span.ends[side]) + side - 1; at >= 0 && at < filled; at += step) {
    const row = order[at];
    if (faults[row] > 1) continue;
    if (values[row] !== last) {
      if (isAsDense()) end = endBetween(box.inputs[input], last, values[row]);
      if (rows > share * inside.rows) return end === undefined ? undefined : withEnd(span, side, end);
    }
    last = values[row];
    rows++;
    marked += marks[row];
  }
  if (isAsDense()) end = OPEN[side];
  return end === undefined ? undefined : withEnd(span, side, end);
}
