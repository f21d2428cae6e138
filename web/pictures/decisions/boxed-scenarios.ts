import * as Plot from '@observablehq/plot';
import { hash, toUnit } from '../../../lib/math/hashing.js';
import type { ChosenBox, Discovery, Limit, Points } from '../../../lib/study/discovery/types.js';
import type { InputValue } from '../../../lib/study/study.js';
import { axisLabelOf, nounOf } from '../../../lib/wording/labels.js';
import { formatList, formatNumber } from '../../../lib/wording/numbers.js';
import { fittedScale, textWidth, xyFrame } from '../frames.js';
import { BLUE, INK, type Picture, VERMILION } from '../picture.js';

/** On an axis with so few values the dots would hide each other, and are shaken apart by this share of a step. */
const SHAKEN = { mostValues: 40, share: 0.55 };
const LONGEST_TICK = 14;

interface Axis {
  scale: Plot.ScaleOptions;
  places: number[];
  /** The box's two sides. */
  ends: [number, number];
  isShaken: boolean;
  ticks: string[];
}

/** The scenarios by the two inputs that the box limits most surely, with the box on them. */
export function boxedScenarios({ scenarios, inputs }: Discovery, box: ChosenBox, points: Points): Picture {
  const limited = Object.keys(box.limits).sort((a, b) => box.limits[a].p - box.limits[b].p);
  const [across, up] = [...new Set([...limited, ...inputs])];
  const x = axisOf(across, points.inputs[across], box.limits[across], 0);
  const y = up === undefined ? blankAxis(points.marked.length) : axisOf(up, points.inputs[up], box.limits[up], 1);
  const dots = points.marked
    .map((marked, at) => ({ x: x.places[at], y: y.places[at], marked, inside: points.inside[at] }))
    .filter((dot) => Number.isFinite(dot.x + dot.y));
  const hidden = limited.slice(2).map(nounOf);
  const notes = [
    dots.length < scenarios
      ? `${formatNumber(dots.length)} of the ${formatNumber(scenarios)} scenarios.`
      : 'One dot for each scenario.',
    ...(x.isShaken || y.isShaken ? ['Dots with the same value are shaken apart.'] : []),
    `Those outside the box are pale${hidden.length > 0 ? `, and the box also limits ${formatList(hidden)}` : ''}.`,
  ];
  const style = {
    x: 'x',
    y: 'y',
    r: dots.length <= 150 ? 3.6 : 2.3,
    opacity: (dot: (typeof dots)[number]) => (dot.inside ? 0.95 : 0.45),
  };
  return {
    title: 'The scenarios and the box',
    caption: notes.join(' '),
    legend: [
      { label: 'Marked', colour: VERMILION, shape: 'dot' },
      { label: 'Not marked', colour: BLUE, shape: 'ring' },
      { label: 'The box', colour: INK, shape: 'line' },
    ],
    plot: (canvas) => ({
      ...xyFrame(canvas, x.scale, y.scale),
      marginLeft: Math.max(54, textWidth(y.ticks) + 12),
      marks: [
        Plot.dot(
          dots.filter(({ marked }) => !marked),
          { ...style, stroke: BLUE, strokeWidth: 1 },
        ),
        Plot.dot(
          dots.filter(({ marked }) => marked),
          { ...style, fill: VERMILION },
        ),
        Plot.rect([box], {
          x1: () => x.ends[0],
          x2: () => x.ends[1],
          y1: () => y.ends[0],
          y2: () => y.ends[1],
          stroke: INK,
          strokeWidth: 2,
          fill: 'none',
        }),
      ],
    }),
  };
}

function axisOf(name: string, cells: InputValue[], limit: Limit | undefined, seed: number): Axis {
  if (cells.some((cell) => typeof cell === 'string')) return textAxis(name, cells, limit?.values, seed);
  const values = [...new Set(cells.filter((cell) => typeof cell === 'number'))].sort((a, b) => a - b);
  const isShaken = values.length <= SHAKEN.mostValues && values.length < cells.length / 2;
  const scale = fittedScale(name, values, !isShaken);
  const [least, most] = [values[0] ?? 0, values.at(-1) ?? 1];
  const step = Math.min(most - least || 1, ...values.slice(1).map((value, at) => value - values[at]));
  const margin = isShaken ? step / 2 : 0.02 * (most - least);
  const domain = scale.type === 'log' ? [least / 1.1, most * 1.1] : [least - margin, most + margin];
  // A limit on whole numbers is the last value inside, so its side is drawn just past that value.
  const side = (end: number | undefined, at: 0 | 1): number =>
    end === undefined ? domain[at] : end + (isShaken && values.includes(end) ? (at - 0.5) * step : 0);
  return {
    scale: { ...scale, domain },
    places: cells.map((cell, at) =>
      cell === null ? Number.NaN : Number(cell) + (isShaken ? step * shake(seed, at) : 0),
    ),
    ends: [side(limit?.from, 0), side(limit?.to, 1)],
    isShaken,
    ticks: [],
  };
}

/** The texts that the box allows come first, so that it is one rectangle. */
function textAxis(name: string, cells: InputValue[], allowed: string[] | undefined, seed: number): Axis {
  const texts = [...new Set([...(allowed ?? []), ...cells.filter((cell) => typeof cell === 'string')])];
  const ticks = texts.map((text) => (text.length > LONGEST_TICK ? `${text.slice(0, LONGEST_TICK - 1)}…` : text));
  const stride = Math.ceil(texts.length / (seed === 0 ? 5 : 12));
  return {
    scale: {
      label: axisLabelOf(name),
      domain: [-0.5, texts.length - 0.5],
      ticks: [...texts.keys()].filter((at) => at % stride === 0),
      tickFormat: (at: number) => ticks[at],
    },
    places: cells.map((cell, at) => (cell === null ? Number.NaN : texts.indexOf(cell as string) + shake(seed, at))),
    ends: [-0.5, (allowed ?? texts).length - 0.5],
    isShaken: true,
    ticks,
  };
}

/** Where there is one input, the dots are spread upwards at random. */
function blankAxis(count: number): Axis {
  const places = Array.from({ length: count }, (_, at) => shake(1, at));
  return { scale: { axis: null, domain: [-0.35, 0.35] }, places, ends: [-0.35, 0.35], isShaken: true, ticks: [] };
}

function shake(seed: number, at: number): number {
  return SHAKEN.share * (toUnit(hash(hash(0, seed), at)) - 0.5);
}
