import * as Plot from '@observablehq/plot';
import { toDigits } from '../../../lib/math/digits.js';
import { roundUp, wantsLogScale } from '../frames.js';

/** A quantity cut at round numbers into a few colours, so that a value can be read off a printed map. */
export interface ColourClasses {
  colours: string[];
  /** One more than the colours: their edges. Or as many, where each colour stands for one value. */
  values: number[];
  colourOf(value: number): string;
}

const MOST_CLASSES = 11;

/** Viridis, which runs evenly from dark to light for every kind of colour vision, and in grey. */
export function colourClasses(data: number[]): ColourClasses {
  const distinct = [...new Set(data.map(rounded))].sort((a, b) => a - b);
  const exact = distinct.length <= 1 || (distinct.length <= MOST_CLASSES && distinct.every(Number.isInteger));
  const values = exact ? distinct : wantsLogScale(data) ? growingEdges(distinct) : evenEdges(distinct);
  const count = exact ? values.length : values.length - 1;
  const viridis = Plot.scale({ color: { type: 'linear', scheme: 'viridis', domain: [0, 1] } });
  const colours = Array.from({ length: count }, (_, at) =>
    viridis.apply(count > 1 ? 0.1 + (0.88 * at) / (count - 1) : 0.5),
  );
  const classOf = (value: number): number => values.findLastIndex((edge) => edge <= rounded(value));
  return { colours, values, colourOf: (value) => colours[Math.max(0, Math.min(count - 1, classOf(value)))] };
}

/** Differences past the sixth digit are within the solver's tolerance, and would not fit in a legend. */
function rounded(value: number): number {
  return toDigits(value, 6);
}

function evenEdges(sorted: number[]): number[] {
  const [least, most] = [sorted[0], sorted[sorted.length - 1]];
  const step = roundUp((most - least) / MOST_CLASSES);
  const first = Math.floor(least / step);
  return Array.from({ length: Math.ceil(most / step) - first + 1 }, (_, at) => toDigits((first + at) * step, 12));
}

/** 10, 20, 50, 100 and so on; or powers of ten, where those would be too many. */
function growingEdges(sorted: number[]): number[] {
  const [least, most] = [sorted[0], sorted[sorted.length - 1]];
  const decades = Math.log10(most / least);
  const growth = 10 ** Math.ceil(decades / MOST_CLASSES);
  const edges = [10 ** Math.floor(Math.log10(least))];
  for (let edge = edges[0]; edge < most; edges.push(edge)) edge = decades > 3.5 ? edge * growth : roundUp(edge * 1.5);
  return edges.slice(
    Math.max(
      0,
      edges.findLastIndex((edge) => edge <= least),
    ),
  );
}
