import type { Comparison } from '../../lib/analysis/compare/compare.js';
import type { Problem } from '../../lib/model/errors.js';
import type { Solution } from '../../lib/solver/result.js';
import type { PolicyTable } from '../pictures/policy/policy-cells.js';

export interface SolverRequest {
  id: number;
  scenario: Record<string, unknown>;
}

export type Optimum = Pick<
  Solution,
  'scenario' | 'cost' | 'bounds' | 'grid' | 'metrics' | 'costBreakdown' | 'gradient' | 'warnings'
> & { policy: PolicyTable };

/** The best rule that ignores the queue. Null where none could be priced. */
export type Baseline = Comparison['baseStock'];

/** A request gets its problems, or else its optimum and then, unless a newer request has come, its baseline. */
export type SolverReply = { id: number } & ({ problems: Problem[] } | { optimum: Optimum } | { baseline: Baseline });
