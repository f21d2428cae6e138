import { useEffect, useMemo, useState } from 'preact/hooks';
import type { Comparison } from '../../lib/queue/model/comparison.js';
import type { Levels } from '../../lib/queue/model/policy/levels.js';
import type { Solution } from '../../lib/queue/solver/result.js';
import type { Problem } from '../../lib/vocabulary/errors.js';
import type { PolicyTable } from '../pictures/policy/policy-cells.js';

export interface SolverState {
  /** The last optimum. It stays while the next is on its way, and while the scenario is refused. */
  optimum?: Optimum;
  comparison?: Comparison | null;
  problems: Problem[];
  /** Whether the optimum or the problems belong to an earlier scenario, and whether the comparison does. */
  solving: boolean;
  comparing: boolean;
}

/** How long a new scenario waits behind an old one before the worker is replaced. On a slow device, it doubles. */
const PATIENCE_MS = 600;

export interface SolverRequest {
  id: number;
  scenario: Record<string, unknown>;
}

export type Optimum = Omit<Solution, 'values' | 'distribution' | 'policy'> & Levels & { policy: PolicyTable };

/** A request gets its problems, or else its optimum and then, unless a newer request has come, the simpler rules. */
export type SolverReply = { id: number } & (
  | { problems: Problem[] }
  | { optimum: Optimum }
  /** Null where the rules could not be priced. */
  | { comparison: Comparison | null }
);

/** Solves a scenario off the main thread, again whenever it changes. */
export function useSolver(scenario: Record<string, unknown>): SolverState {
  const [state, setState] = useState<SolverState>({ problems: [], solving: true, comparing: true });
  const solver = useMemo(() => new Solver((change) => setState((last) => ({ ...last, ...change }))), []);
  const key = JSON.stringify(scenario);
  useEffect(() => solver.solve(scenario), [key]);
  useEffect(() => () => solver.stop(), []);
  return state;
}

class Solver {
  readonly #update: (change: Partial<SolverState>) => void;
  #worker: Worker | undefined;
  #request: SolverRequest = { id: 0, scenario: {} };
  #busy = false;
  #patience = PATIENCE_MS;
  #watchdog: ReturnType<typeof setTimeout> | undefined;

  constructor(update: (change: Partial<SolverState>) => void) {
    this.#update = update;
  }

  solve(scenario: Record<string, unknown>): void {
    this.#request = { id: this.#request.id + 1, scenario };
    this.#update({ solving: true, comparing: true });
    if (this.#busy) this.#watch();
    this.#send();
  }

  stop(): void {
    this.#unwatch();
    this.#worker?.terminate();
    this.#worker = undefined;
    this.#busy = false;
  }

  #send(): void {
    if (!this.#worker) {
      this.#worker = new Worker('solver-worker.js', { type: 'module' });
      this.#worker.onmessage = ({ data }: MessageEvent<SolverReply>) => this.#receive(data);
      this.#worker.onerror = (event) => {
        this.stop();
        const message = `The solver could not run in this browser (${event.message ?? 'its script did not load'}).`;
        this.#update({ problems: [{ key: '', message }], solving: false, comparing: false });
      };
    }
    this.#busy = true;
    this.#worker.postMessage(this.#request);
  }

  #receive(reply: SolverReply): void {
    const overtaken = reply.id !== this.#request.id;
    if (!overtaken) this.#patience = PATIENCE_MS;
    this.#unwatch();
    if (overtaken) this.#watch();
    else this.#busy = 'optimum' in reply;
    if ('optimum' in reply) this.#update({ optimum: reply.optimum, problems: [], solving: overtaken });
    else if ('comparison' in reply) this.#update({ comparison: reply.comparison, comparing: overtaken });
    else this.#update({ problems: reply.problems, solving: overtaken, comparing: overtaken });
  }

  #watch(): void {
    this.#watchdog ??= setTimeout(() => {
      this.#patience *= 2;
      this.stop();
      this.#send();
    }, this.#patience);
  }

  #unwatch(): void {
    clearTimeout(this.#watchdog);
    this.#watchdog = undefined;
  }
}
