// Three limits: v → V (Figure 2), αV → g (§5), and the time average along a path → g (§6).
import * as Plot from '@observablehq/plot';
import { type Scenario, type StatePair, samplePath, solve } from '../../lib/index.js';
import { formatNumber } from '../../lib/wording/numbers.js';
import { COLOURS, drawSheet, type Panel, type Sheet } from './sheet.js';

const EPSILON = 0.001;
const DISCOUNT_RATES = [0.3, 0.7, 1.5];
const PAPER_STATES: StatePair[] = [
  [0, 1],
  [2, 1],
  [0, 3],
  [4, 0],
];
const PLANT_STATES: StatePair[] = [
  [0, 0],
  [0, 7],
  [4, 2],
  [8, 0],
];
const PATHS = 12;
const HORIZON_DECADES = 5;
const POINTS_PER_DECADE = 40;
const FRAME = { marginLeft: 52, marginRight: 28, marginTop: 26, marginBottom: 42 };
const ACROSS = { labelAnchor: 'center', labelArrow: 'none', labelOffset: 36 } as const;
const UP = { grid: true, labelArrow: 'none' } as const;

type Curve = [x: number, y: number][];

export function convergenceFigure(paper: Scenario): string {
  const options = { method: 'value-iteration', epsilon: EPSILON, traceStates: PAPER_STATES } as const;
  const runs = DISCOUNT_RATES.map((discountRate) => solve({ ...paper, discountRate }, options).trace ?? []);
  const ends = runs.map((trace) => trace[trace.length - 1]);
  const longest = Math.max(...ends.map((end) => end.iteration));
  const highest = Math.max(...ends.flatMap((end) => end.values ?? []));
  const x = { ...ACROSS, label: 'Step, k', domain: [0, longest], ticks: 4, nice: true };
  const y = { ...UP, label: 'vₖ(n, i)', domain: [0, highest], ticks: 5, nice: true };
  const panels = runs.map((trace, run): Panel => {
    const curves = PAPER_STATES.map(
      (_, state): Curve => [[0, 0], ...trace.map(({ iteration, values = [] }): Curve[0] => [iteration, values[state]])],
    );
    const stops = curves.map((curve, state) => Plot.dot(curve.slice(-1), { fill: COLOURS[state], r: 3.5 }));
    const title = `α = ${DISCOUNT_RATES[run]}: ${ends[run].iteration} steps`;
    return { title, plot: { ...FRAME, x, y, marks: [...lines(curves), ...stops] } };
  });
  return drawSheet({
    title: 'Figure 2. Value iteration rises from 0 to the discounted cost',
    notes: [`Each run stops once no value moves by ε = ${EPSILON} in a step. The smaller α is, the longer that takes.`],
    legend: legendOf(PAPER_STATES),
    panels,
    panelsAcross: 3,
    panelWidth: 270,
    panelHeight: 270,
  });
}

export function vanishingDiscountFigure(plant: Scenario): string {
  const tight = { ...plant, tolerance: 1e-10 };
  const average = solve(tight).cost;
  const solved = Array.from({ length: 33 }, (_, step) => 10 ** (-step / 8)).map((discountRate) => ({
    discountRate,
    values: solve({ ...tight, criterion: 'discounted', discountRate }).values,
  }));
  const curves = PLANT_STATES.map(
    ([customers, stock]): Curve =>
      solved.map(({ discountRate, values }) => [discountRate, discountRate * values[customers][stock]]),
  );
  const errors = curves.map((curve): Curve => curve.map(([x, y]) => [x, Math.abs(y - average)]));
  const x = { ...ACROSS, ...decades(-4, 0), reverse: true, label: 'Discount rate, α' };
  return drawSheet({
    title: 'As the discount vanishes, αV tends to the average cost g from every state',
    notes: ['The example plant, solved afresh at each α. The distance from g falls in proportion to α.'],
    legend: legendOf(PLANT_STATES),
    panels: [
      {
        plot: {
          ...FRAME,
          x,
          y: { ...UP, label: 'αV(n, i)', zero: true, nice: true },
          marks: [...lines(curves), ...limit(average)],
        },
      },
      { plot: { ...FRAME, x, y: { ...UP, ...decades(-3, 3), label: '|αV(n, i) − g|' }, marks: lines(errors) } },
    ],
    panelsAcross: 2,
    panelWidth: 405,
    panelHeight: 300,
  });
}

export function samplePathsFigure(plant: Scenario): string {
  const average = solve(plant).cost;
  const curves = Array.from({ length: PATHS }, (_, seed) => runningAverage(plant, seed + 1));
  return drawSheet({
    title: 'Along every path, the cost per unit time tends to g',
    notes: [
      `${PATHS} simulated paths of the example plant under its optimal policy, each from no orders and no stock.`,
    ],
    legend: [],
    panels: [
      {
        plot: {
          ...FRAME,
          x: {
            ...ACROSS,
            ...decades(1, HORIZON_DECADES),
            tickFormat: (time) => formatNumber(time),
            label: 'Time, T (days)',
          },
          y: { ...UP, label: 'Cost up to T, divided by T', nice: true },
          marks: [
            ...curves.map((curve) => Plot.line(curve, { stroke: COLOURS[0], strokeOpacity: 0.65, strokeWidth: 1.2 })),
            ...limit(average),
          ],
        },
      },
    ],
    panelsAcross: 1,
    panelWidth: 810,
    panelHeight: 320,
  });
}

/** The time average at evenly spaced points of a logarithmic axis, from time 10 on. */
function runningAverage(plant: Scenario, seed: number): Curve {
  const curve: Curve = [];
  let next = 10;
  for (const { time, averageCost } of samplePath(plant, { seed, horizon: 10 ** HORIZON_DECADES })) {
    if (time < next) continue;
    curve.push([time, averageCost]);
    next = 10 ** (Math.floor(Math.log10(time) * POINTS_PER_DECADE + 1) / POINTS_PER_DECADE);
  }
  return curve;
}

function lines(curves: Curve[]): Plot.Markish[] {
  return curves.map((curve, at) => Plot.line(curve, { stroke: COLOURS[at], strokeWidth: 2 }));
}

function limit(average: number): Plot.Markish[] {
  return [
    Plot.ruleY([average], { strokeDasharray: '5 4' }),
    Plot.text([`g = ${formatNumber(average, 5)}`], { y: average, frameAnchor: 'right', dy: -14, fontSize: 12 }),
  ];
}

/** A logarithmic axis between two powers of ten. */
function decades(from: number, to: number): Plot.ScaleOptions {
  const ticks = Array.from({ length: to - from + 1 }, (_, at) => Number(`1e${from + at}`));
  return { type: 'log', domain: [10 ** from, 10 ** to], ticks, tickFormat: (value: number): string => String(value) };
}

function legendOf(states: StatePair[]): Sheet['legend'] {
  return states.map(([customers, stock], at) => ({ label: `n = ${customers}, i = ${stock}`, colour: COLOURS[at] }));
}
