// A time with a given mean and coefficient of variation c, as a phase-type law: the two-moment fits in Tijms's books.
//
//   c < 1   k = ⌈1/c²⌉ phases in a row, each at rate k − p. After phase k − 1 the time ends with chance p.
//   c > 1   one phase, at rate 2p with chance p and otherwise at rate 2(1 − p).

/** A steadier time is solved as this, which takes 16 phases. */
export const STEADIEST_CV = 0.25;
/** A move that is this unlikely changes no cost, but it has a rate to differentiate. */
const LEAST_CHANCE = 1e-30;

/** One way out of a phase. */
export interface Step {
  /** The next phase, or undefined where the time ends. */
  to?: number;
  /** For a mean of 1. Out of a draw, a chance. */
  rate: number;
  /** ∂ log(rate)/∂c */
  slope: number;
}

/** Every time begins in phase 0. */
export interface Clock {
  /** By phase. A step that ends the time comes last. */
  steps: Step[][];
  /** Whether phase 0 takes no time, and only draws one of the others. */
  draws: boolean;
  /** The long-run share of time in each phase. */
  shares: number[];
}

const EXPONENTIAL: Clock = { steps: [[{ rate: 1, slope: 0 }]], draws: false, shares: [1] };

export function clockOf(cv = 1): Clock {
  if (cv === 1) return EXPONENTIAL;
  return cv > 1 ? unevenClock(cv) : steadyClock(Math.max(cv, STEADIEST_CV), cv >= STEADIEST_CV);
}

/** The c² that a time is solved with. */
export function squaredCv(cv = 1): number {
  return Math.max(cv, STEADIEST_CV) ** 2;
}

function steadyClock(cv: number, followsCv: boolean): Clock {
  const square = cv * cv;
  const count = Math.max(2, Math.ceil(1 / square - 1e-9));
  const root = Math.sqrt(Math.max(count * (1 + square) - count * count * square, Number.EPSILON));
  const early = Math.max((count * square - root) / (1 + square), LEAST_CHANCE);
  const late = Math.max(1 - early, LEAST_CHANCE);
  const change = followsCv ? (2 * cv * (count + (count * (count - 1)) / (2 * root) - early)) / (1 + square) : 0;
  const rate = count - early;
  const slope = -change / rate;
  const steps = Array.from({ length: count }, (_, phase): Step[] => [{ to: phase + 1, rate, slope }]);
  steps[count - 2] = [
    { to: count - 1, rate: rate * late, slope: slope - change / late },
    { rate: rate * early, slope: slope + change / early },
  ];
  steps[count - 1] = [{ rate, slope }];
  return { steps, draws: false, shares: steps.map((_, phase) => (phase === count - 1 ? late : 1) / rate) };
}

function unevenClock(cv: number): Clock {
  const square = cv * cv;
  const lean = Math.sqrt(((cv - 1) * (cv + 1)) / (square + 1));
  const change = cv / (lean * (square + 1) ** 2);
  const draw = [1, -1].map((sign, branch): Step => {
    const chance = (1 + sign * lean) / 2;
    return { to: branch + 1, rate: chance, slope: (sign * change) / chance };
  });
  const ends = draw.map(({ rate, slope }): Step[] => [{ rate: 2 * rate, slope }]);
  return { steps: [draw, ...ends], draws: true, shares: [0, 0.5, 0.5] };
}
