import '../without-eval.js';
import { cheapestKnown } from '../../lib/queue/analysis/cheapest.js';
import { compare } from '../../lib/queue/analysis/compare/compare.js';
import type { Comparison } from '../../lib/queue/model/comparison.js';
import { levelsOf } from '../../lib/queue/model/policy/levels.js';
import { nested, shapeOf, tablesOf } from '../../lib/queue/model/policy.js';
import { parseScenario, type Scenario } from '../../lib/queue/model/scenario.js';
import { caught, StockrateError } from '../../lib/vocabulary/errors.js';
import { problemsOf } from '../background/worker-task.js';
import type { SolverReply, SolverRequest } from './use-solver.js';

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
    const { values, distribution, policy, replaces, ...solution } = cheapestKnown(parseScenario(input), {
      maxWork: MAX_WORK,
    });
    const shares = distribution
      ? nested(shapeOf(solution.scenario, solution.grid), (at) => distribution[at])
      : undefined;
    reply({ id, optimum: { ...solution, ...levelsOf(policy), policy: { ...tablesOf(policy), shares } } });
    next = setTimeout(() => reply({ id, comparison: comparisonOf(solution.scenario) }));
  } catch (error) {
    reply({ id, problems: problemsOf(error) });
  }
}

function comparisonOf(scenario: Scenario): Comparison | null {
  const comparison = caught(() => compare(scenario, { maxWork: MAX_WORK }), StockrateError);
  return comparison instanceof Error ? null : comparison;
}
