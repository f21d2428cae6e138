import '../without-eval.js';
import { compare } from '../../lib/analysis/compare/compare.js';
import { InputError, StockrateError } from '../../lib/model/errors.js';
import { ratesOf, thresholdsOf } from '../../lib/model/policy.js';
import { parseScenario, type Scenario } from '../../lib/model/scenario.js';
import { optimise } from '../../lib/solver/optimise.js';
import type { Baseline, SolverReply, SolverRequest } from './messages.js';

/** In estimated seconds: as long as anyone would wait at a slider. */
const MAX_WORK = 30;

const reply = (message: SolverReply): void => postMessage(message);
let next: ReturnType<typeof setTimeout> | undefined;

// Each step waits for the queue of messages to drain, so only the newest request is solved.
addEventListener('message', ({ data }: MessageEvent<SolverRequest>) => {
  clearTimeout(next);
  next = setTimeout(answer, 0, data);
});

function answer({ id, scenario: input }: SolverRequest): void {
  try {
    const { values, distribution, policy, ...solution } = optimise(parseScenario(input), { maxWork: MAX_WORK });
    const table = { rates: ratesOf(policy), thresholds: thresholdsOf(policy), distribution };
    reply({ id, optimum: { ...solution, policy: table } });
    next = setTimeout(() => reply({ id, baseline: baselineOf(solution.scenario) }));
  } catch (error) {
    reply({
      id,
      problems: error instanceof InputError ? error.problems : [{ key: '', message: (error as Error).message }],
    });
  }
}

function baselineOf(scenario: Scenario): Baseline {
  try {
    return compare(scenario, { maxWork: MAX_WORK }).baseStock;
  } catch (error) {
    if (error instanceof StockrateError) return null;
    throw error;
  }
}
