// Far from the thresholds a plant's queue and stock are random walks, so their tails fall by e^−θ a level, where the
// cumulants of what goes up and of what goes down add up to α. Each time is taken as a gamma law with its own variance.
// These are first guesses: the solved grid shows the true tail.
import { squaredCv } from '../../../model/plant/clock.js';
import { discountOf, orderSizesOf, type Scenario } from '../../../model/scenario.js';
import { drawRate } from '../../../model/stability.js';

/** No tail is taken as steeper or flatter than these. */
const [STEEPEST, FLATTEST] = [20, 1e-9];

type Cumulant = (theta: number) => number;

/** Of the number of events per unit time. */
function counting(rate: number, cv: number | undefined): Cumulant {
  const square = squaredCv(cv);
  return (theta) => (rate * Math.expm1(square * theta)) / square;
}

/** Of the items asked for per unit time. */
function demandOf(scenario: Scenario, rate = scenario.arrivalRate): Cumulant {
  const sizes = orderSizesOf(scenario);
  const orders = counting(rate, scenario.arrivalCv);
  return (theta) =>
    orders(Math.log1p(sizes.reduce((sum, { size, share }) => sum + share * Math.expm1(size * theta), 0)));
}

/** 1 − z, for a tail that falls by z a level. */
function gapOf(up: Cumulant, down: Cumulant, discount: number): number {
  let [flat, steep] = [FLATTEST, STEEPEST];
  while (steep > 1.02 * flat) {
    const theta = Math.sqrt(flat * steep);
    if (up(theta) + down(-theta) < discount) flat = theta;
    else steep = theta;
  }
  return -Math.expm1(-flat);
}

/** The tail of the shortfall below a level that the line makes up at `rate`. */
export function shortfallGap(scenario: Scenario, rate: number, discount = discountOf(scenario)): number {
  return gapOf(demandOf(scenario), counting(rate, scenario.productionCv), discount);
}

/** The tail of the queue, where back orders are made up at `rate`. */
export function queueGap(scenario: Scenario, rate: number, discount = discountOf(scenario)): number {
  const { shipFromStock, backorders, serviceRate, serviceCv } = scenario;
  const byService = shipFromStock ? 1 : gapOf(demandOf(scenario), counting(serviceRate, serviceCv), discount);
  return backorders ? Math.min(byService, shortfallGap(scenario, rate, discount)) : byService;
}

/** The tail of the stock, above the level from which it is made at `rate`. */
export function stockGap(scenario: Scenario, rate: number, discount = discountOf(scenario)): number {
  if (rate === 0) return 1;
  const drawn = demandOf(scenario, scenario.shipFromStock ? scenario.arrivalRate : drawRate(scenario));
  return gapOf(counting(rate, scenario.productionCv), drawn, discount);
}
