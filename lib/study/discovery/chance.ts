// What chance explains: one limit of a box, by Bryant and Lempert's quasi-p value, or the box as a whole.
import { type CountedBox, isLimited, OPEN, SIDES, type Side, type Span, WHOLE_SPAN, withEnd } from './counted-box.js';
import { binomialTail, logChoose, logHypergeometricTail } from './tail-probabilities.js';

export const SIGNIFICANCE = 0.05;
/** Limits that lie close together cut off nearly the same rows, so an input offers about this many different ones. */
const MOST_CUTS = 20;

/** One side of an input, or without `side` the values of text that it allows. */
export interface Restriction {
  input: number;
  side?: Side;
}

export function restrictionsOf(spans: readonly Span[]): Restriction[] {
  return spans.flatMap(({ ends, barred }, input): Restriction[] =>
    barred.length > 0 ? [{ input }] : SIDES.flatMap((side) => (ends[side] === OPEN[side] ? [] : { input, side })),
  );
}

/** A one-sided binomial test of the box against the box without one restriction. */
export function quasiP(box: CountedBox, { input, side }: Restriction): number {
  const [inside, wider] = [box.inside, box.without(input, side)];
  return binomialTail(inside.marked, inside.rows, wider.marked / wider.rows);
}

/** The restriction with the greatest quasi-p value, if chance explains it. */
export function weakestOf(box: CountedBox): Restriction | undefined {
  let weakest: Restriction | undefined;
  let greatest = SIGNIFICANCE;
  for (const restriction of restrictionsOf(box.spans)) {
    const p = quasiP(box, restriction);
    if (p > greatest) [weakest, greatest] = [restriction, p];
  }
  return weakest;
}

export function lift(box: CountedBox, { input, side }: Restriction): void {
  box.set(input, side === undefined ? WHOLE_SPAN : withEnd(box.spans[input], side, OPEN[side]));
}

/**
 * A quasi-p value forgets that the box was searched for, and by it most random marks have a region. So Fisher's exact
 * test of the box is multiplied by the number of boxes with as many limits that the search could have ended at.
 */
export function beatsChance(box: CountedBox): boolean {
  if (!box.spans.some(isLimited)) return false;
  const { inside, all, inputs, spans } = box;
  const restrictions = restrictionsOf(spans);
  let logBoxes = logChoose(SIDES.length * inputs.length, restrictions.length);
  for (const { input, side } of restrictions) {
    const { distinct } = inputs[input];
    logBoxes +=
      side === undefined
        ? logChoose(distinct, spans[input].barred.length)
        : Math.log(Math.min(distinct - 1, MOST_CUTS));
  }
  return logHypergeometricTail(inside.marked, inside.rows, all.marked, all.rows) + logBoxes < Math.log(SIGNIFICANCE);
}
