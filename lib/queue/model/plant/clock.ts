// A time with a given mean and coefficient of variation c, as a phase-type law: the two-moment fits in Tijms's books.
//
//   c < 1   k = ⌈1/c²⌉ phases in a row, each at rate k − p. After phase k − 1 the time ends with chance p.
//   c > 1   one phase, at rate 2p with chance p and otherwise at rate 2(1 − p).
//
// The second is written as a Coxian law. With s = 2p − 1, a first phase ends the time at rate 1 + s², and leads at rate
// s(1 − s) to a second, which ends it at rate 1 − s. The law is the same, but every time begins in one phase, and the
// phase tells less about what is left of it, so the optimum with the phases in view is a closer bound.

/** A steadier time is solved as this, which takes 16 phases. */
export const STEADIEST_CV = 0.25;
/** A move that is this unlikely changes no cost, but it has a rate to differentiate. */
const LEAST_CHANCE = 1e-30;

/** One way out of a phase. */
export interface Step {
  /** The next phase, or undefined where the time ends. */
  to?: number;
  /** For a mean of 1. */
  rate: number;
  /** ∂ log(rate)/∂c */
  slope: number;
}

/** Every time begins in phase 0. */
export interface Clock {
  /** By phase. A step that ends the time comes last. */
  steps: Step[][];
  /** The long-run share of time in each phase. */
  shares: number[];
}

const EXPONENTIAL: Clock = { steps: [[{ rate: 1, slope: 0 }]], shares: [1] };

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
  return { steps, shares: steps.map((_, phase) => (phase === count - 1 ? late : 1) / rate) };
}

function unevenClock(cv: number): Clock {
  const square = cv * cv;
  const lean = Math.sqrt(((cv - 1) * (cv + 1)) / (square + 1));
  const change = (2 * cv) / (lean * (square + 1) ** 2);
  const slow = { rate: 1 - lean, slope: -change / (1 - lean) };
  const onward = { to: 1, rate: lean * slow.rate, slope: change / lean + slow.slope };
  const quick = { rate: 1 + lean * lean, slope: (2 * lean * change) / (1 + lean * lean) };
  return { steps: [[onward, quick], [slow]], shares: [1 / (1 + lean), lean / (1 + lean)] };
}
