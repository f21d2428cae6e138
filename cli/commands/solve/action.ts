import type { Scenario } from '../../../lib/queue/model/scenario.js';
import { type SolveOptions, solve } from '../../../lib/queue/solve.js';
import type { StatePair } from '../../../lib/queue/solver/iteration/trace.js';
import type { Method } from '../../../lib/queue/solver/methods.js';
import type { Result } from '../../../lib/queue/solver/result.js';
import { InputError, locating } from '../../../lib/vocabulary/errors.js';
import { blaming, readScenarioFile } from '../../files/input-files.js';
import type { GlobalOptions } from '../../options.js';
import { printResult } from '../../terminal/output.js';
import { adviceLines } from './advice.js';
import { namingFlags } from './flag-names.js';
import { stepLines } from './steps.js';

export interface SolveFlags {
  set?: string[];
  method?: Method;
  epsilon?: number;
  maxIterations?: number;
  trace?: boolean;
  traceState?: StatePair[];
}

export async function runSolve(file: string, flags: SolveFlags & GlobalOptions): Promise<void> {
  const { set = [], json, remote, method, epsilon, maxIterations, trace, traceState: traceStates } = flags;
  const options = { method, epsilon, maxIterations, trace, traceStates };
  const isPlain = Object.values(options).every((value) => value === undefined);
  const scenario = await readScenarioFile(file, set);
  const result = remote
    ? await solveRemotely(file, scenario, remote, options)
    : namingFlags(() => blaming(file, set, () => solve(scenario, isPlain ? undefined : options)));
  printResult(json, result, () => [
    ...adviceLines(scenario, result),
    ...(isPlain ? [] : ['', ...stepLines(result, options)]),
  ]);
}

async function solveRemotely(file: string, scenario: Scenario, remote: string, options: SolveOptions): Promise<Result> {
  const { method, ...others } = options;
  if (Object.values(others).some((value) => value !== undefined)) {
    const message = '--epsilon, --max-iterations, --trace and --trace-state work only locally. Leave out --remote.';
    throw new InputError({ key: 'remote', message });
  }
  const { remoteClient } = await import('../../remote.js');
  const client = remoteClient(remote);
  return locating(file, () => client.solve(scenario, { method }));
}
