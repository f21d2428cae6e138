import type { Comparison } from '../../lib/queue/model/comparison.js';
import type { Levels } from '../../lib/queue/model/policy/levels.js';
import type { Solution } from '../../lib/queue/solver/result.js';
import type { Problem } from '../../lib/vocabulary/errors.js';
import type { PolicyTable } from '../pictures/policy/policy-cells.js';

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
