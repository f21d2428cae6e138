// The path of boxes, and the choice of one.
import { beatsChance, lift, quasiP, restrictionsOf, weakestOf } from './chance.js';
import { type Count, type CountedBox, FROM, isLimited, OPEN, type Span, TO } from './counted-box.js';
import { paste } from './paste.js';
import { boldCuts, peel } from './peel.js';
import type { Box, Limit } from './types.js';

/** One more limit must raise a box's score by this much to be worth reading. */
const PRICE_OF_A_LIMIT = 0.01;
/** Settling a box takes a pass over the rows. Past this many rows in all, only the likeliest steps are settled. */
const ROWS_TO_SETTLE = 2_000_000;
const FEWEST_STEPS_SETTLED = 8;
const GOOD_SCORE = 0.75;
const CLEARLY_BETTER = 0.05;
/** The further paths are as many as pass over this many rows in all, and one at least. */
const ROWS_TO_PEEL_AGAIN = 500_000;

export interface Step {
  spans: Span[];
  box: Box;
}

export interface SettledStep extends Step {
  step: number;
  dropped: Record<string, Limit>;
  beatsChance: boolean;
}

/**
 * Where the marked lie at both ends of an input, or in opposite corners, no thin slice gains and peeling goes nowhere. So
 * unless it finds a good box, it is tried again after one bold cut, and a clearly better path takes its place.
 */
export function pathOf(counted: CountedBox, share: number): Step[] {
  const whole = stepOf(counted);
  const peeled = (): Step[] => {
    const steps = [stepOf(counted)];
    while (peel(counted, share)) steps.push(stepOf(counted));
    return steps;
  };
  const meritOf = (steps: Step[]): number => Math.max(...steps.map((step) => scoreOf(step, counted.all)));
  let path = peeled();
  let toBeat = meritOf(path) + CLEARLY_BETTER;
  if (toBeat > GOOD_SCORE) return path;
  counted.setAll(whole.spans);
  for (const { input, span } of boldCuts(counted).slice(0, Math.ceil(ROWS_TO_PEEL_AGAIN / counted.all.rows))) {
    counted.setAll(whole.spans.with(input, span));
    const other = [whole, ...peeled()];
    if (meritOf(other) > toBeat) [path, toBeat] = [other, meritOf(other)];
  }
  return path;
}

/** A box of the path, pasted, and rid of the limits that chance explains, the weakest first. */
export function settled(counted: CountedBox, path: Step[], step: number, share: number): SettledStep {
  counted.setAll(path[step].spans);
  const dropped: Record<string, Limit> = {};
  for (;;) {
    paste(counted, share);
    const weakest = weakestOf(counted);
    if (!weakest) return { ...stepOf(counted), step, dropped, beatsChance: beatsChance(counted) };
    const { input, side } = weakest;
    const { name } = counted.inputs[input];
    const { from, to, values } = limitOf(counted, input);
    const part = side === undefined ? { values } : side === FROM ? { from } : { to };
    dropped[name] = { ...dropped[name], ...part, p: quasiP(counted, weakest) };
    lift(counted, weakest);
  }
}

/** The settled box that agrees best with the marks, of those that beat chance. The earliest of equals. */
export function bestOf(counted: CountedBox, path: Step[], share: number): SettledStep | undefined {
  const likeliest = path
    .map((step, at) => ({ at, score: scoreOf(step, counted.all) }))
    .slice(1)
    .sort((a, b) => b.score - a.score)
    .slice(0, Math.max(FEWEST_STEPS_SETTLED, Math.floor(ROWS_TO_SETTLE / counted.all.rows)));
  let best: SettledStep | undefined;
  for (const { at } of likeliest.sort((a, b) => a.at - b.at)) {
    const candidate = settled(counted, path, at, share);
    if (candidate.beatsChance && (!best || scoreOf(candidate, counted.all) > scoreOf(best, counted.all)))
      best = candidate;
  }
  return best;
}

function scoreOf({ box, spans }: Step, all: Count): number {
  return correlation(box, all) - PRICE_OF_A_LIMIT * restrictionsOf(spans).length;
}

/** Between being in the box and being marked. It is 0 for the whole space, however common the marks are. */
function correlation({ scenarios, marked }: Box, all: Count): number {
  const spread = Math.sqrt(scenarios * (all.rows - scenarios) * all.marked * (all.rows - all.marked));
  return spread === 0 ? 0 : (marked * all.rows - scenarios * all.marked) / spread;
}

function stepOf(counted: CountedBox): Step {
  const { inside, all, inputs, spans } = counted;
  const limits = inputs.flatMap(({ name }, input) =>
    isLimited(spans[input]) ? [[name, limitOf(counted, input)]] : [],
  );
  const box = {
    limits: Object.fromEntries(limits),
    coverage: inside.marked / all.marked,
    density: inside.marked / inside.rows,
    mass: inside.rows / all.rows,
    scenarios: inside.rows,
    marked: inside.marked,
  };
  return { spans: [...spans], box };
}

function limitOf(counted: CountedBox, input: number): Limit {
  const { names } = counted.inputs[input];
  const { ends, barred } = counted.spans[input];
  const [from, to] = ends;
  const p = quasiP(counted, { input });
  if (names) return { values: [...names.keys()].filter((_, code) => !barred.includes(code)), p };
  if (to === OPEN[TO]) return { from, p };
  if (from === OPEN[FROM]) return { to, p };
  return { from, to, p, pFrom: quasiP(counted, { input, side: FROM }), pTo: quasiP(counted, { input, side: TO }) };
}
