import { withNumbers } from '../input/numbers.js';
import type { Grid } from '../queue/model/plant/layout.js';
import { parseScenario } from '../queue/model/scenario.js';
import { checkStable } from '../queue/model/stability.js';
import { type SolveOptions, solve } from '../queue/solve.js';
import type { Result } from '../queue/solver/result.js';
import { solverFor } from '../queue/solver/solvers.js';
import { LimitError } from '../vocabulary/errors.js';
import { inMegabytes, MAX_GATEWAY_BYTES, MAX_SOLVE_SECONDS } from './limits.js';

export interface SolveRequest {
  scenario: unknown;
  method?: SolveOptions['method'];
}

const USE_A_SWEEP =
  'A sweep allows more, up to the limits of the solver itself: POST { "base": SCENARIO, "vary": {} } to /v1/sweeps.';
/** A rate and a value, as JSON, are never shorter than this on average. */
const LEAST_BYTES_PER_STATE = 16;

/** The result as JSON, if it can be found and sent within the gateway's limits on time and size. */
export function solveForRequest(request: SolveRequest, maxWork = MAX_SOLVE_SECONDS): string {
  const scenario = parseScenario(withNumbers(request.scenario));
  const { maxCustomers, maxStock } = scenario;
  if (maxCustomers && maxStock && (maxCustomers + 1) * (maxStock + 1) * LEAST_BYTES_PER_STATE > MAX_GATEWAY_BYTES) {
    throw tooLargeToSend({ maxCustomers, maxStock });
  }
  checkStable(scenario);
  if (solverFor(scenario).estimateSeconds(scenario) > maxWork) {
    const key = (maxStock ?? 0) > (maxCustomers ?? 0) ? 'maxStock' : 'maxCustomers';
    const fault = `The scenario would take longer than the ${maxWork} seconds that one request may spend on solving.`;
    throw new LimitError({ key, message: `${fault} A lower ${key} makes it lighter. ${USE_A_SWEEP}` });
  }
  let result: Result;
  try {
    result = solve(scenario, { method: request.method, maxWork });
  } catch (cause) {
    if (!(cause instanceof LimitError)) throw cause;
    throw new LimitError({ key: cause.key, message: `${cause.message} ${USE_A_SWEEP}` }, { cause });
  }
  const json = JSON.stringify(result);
  if (json.length > MAX_GATEWAY_BYTES) throw tooLargeToSend(result.grid);
  return json;
}

function tooLargeToSend({ maxCustomers, maxStock }: Grid): LimitError {
  const grid = `a grid with maxCustomers ${maxCustomers} and maxStock ${maxStock}`;
  const message = `The result for ${grid} is over the ${inMegabytes(MAX_GATEWAY_BYTES)} that one answer may hold. ${USE_A_SWEEP}`;
  return new LimitError({ key: maxCustomers >= maxStock ? 'maxCustomers' : 'maxStock', message });
}
