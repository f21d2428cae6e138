// How long an overloaded M/M/1/N queue takes to clear, which is what makes a line slow to wind down.
import type { Scenario } from '../../model/scenario.js';

/** A queue that clears within this many services leaves the values all the digits that they need. */
const MOST_SERVICES = 1e4;

/** Any longer is as good as for ever, and would bring out the trace that the kernel gives every move. */
const ENDLESS_SERVICES = 1e80;

export const MOST_WIND_DOWN_STEPS = 100;

export function isSlowToClear(scenario: Scenario, rows: number, discount: number): boolean {
  return scenario.arrivalRate > scenario.serviceRate && servicesToClear(scenario, rows, discount) > MOST_SERVICES;
}

/** The time until a queue of one order clears, in services. */
export function servicesToClear(scenario: Scenario, rows: number, discount: number): number {
  return clearingTimes(scenario, rows, discount)[1] * scenario.serviceRate;
}

/** Whether a time has been cut off at the longest that is followed. */
export function isEndless(services: number): boolean {
  return services > ENDLESS_SERVICES / 2;
}

/** t(n): the discounted time until a queue of n clears, if the stock lasts. */
export function clearingTimes({ arrivalRate, serviceRate }: Scenario, rows: number, discount: number): Float64Array {
  const times = new Float64Array(rows);
  // First the time to get one shorter, and then the sums of those.
  for (let customers = rows - 1, above = 0; customers > 0; customers--) {
    const step = (1 + arrivalRate * above) / (serviceRate + discount * (1 + arrivalRate * above));
    times[customers] = above = Math.min(step, ENDLESS_SERVICES / serviceRate);
  }
  for (let customers = 1; customers < rows; customers++) {
    times[customers] += (1 - discount * times[customers]) * times[customers - 1];
  }
  return times;
}
