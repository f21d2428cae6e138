// What a run is asked to work out. Its steps, its store and the cloud see only this.

import type { SweepSpec } from '../study/spec.js';
import type { Attachments, Case, DesignName, IndexRange, Layout, ReadBytes, Study } from '../study/study.js';
import type { Warning } from '../vocabulary/errors.js';
import type { Cell } from '../vocabulary/keys/cells.js';
import type { PrepareOptions } from './references.js';

/** A scenario estimated to take longer than this fails alone, and at once, rather than take its batch down. */
export const MAX_SCENARIO_SECONDS = 60;

export interface Workload {
  /** Checks a sweep as the user wrote it, and says which rows and columns it has. Nothing is solved. */
  layout(spec: SweepSpec, design: DesignName, base: Record<string, unknown>, options: PrepareOptions): Promise<Layout>;
  /** What the sweep's record says of it, beside what every record says. */
  describe?(study: Study): object;
  /**
   * What needs all the rows, before the fan-out: further attachments, or none if they are there already. The last one
   * marks them as whole.
   */
  precompute?(study: Study, read: ReadBytes): Promise<Attachments>;
  /** The cases with the indices in a range. Each is the same whatever range it is asked for in. */
  cases(study: Study, range: IndexRange, read: ReadBytes): Promise<Case[]>;
  /** The time that a case should take on a typical core, without solving it. */
  seconds(item: Case, study: Study): number;
  /** Where a row starts from the ones before it: the first of those, and a batch size that needs none of them again. */
  series?: { start(study: Study, index: number): number; batchSize(study: Study, near: number): number };
  /** Where each row needs work on several groups of items, which may be done apart. Their sums are plain JSON. */
  parts?: {
    count(study: Study): number;
    solver(study: Study, part: number, read: ReadBytes): Promise<(item: Case) => unknown>;
    /** For an estimate: a small group, and the share of a case's time that it should take. */
    sample(study: Study, read: ReadBytes): Promise<{ share: number; solve(item: Case): unknown }>;
  };
  /** Solves cases in turn. A `StockrateError` fails one row. */
  solver(study: Study, options: SolverOptions): (item: Case) => Outcome;
}

export interface SolverOptions {
  /** The result columns that are wanted. */
  outputs: string[];
  /** The most work for one solve, in estimated seconds. */
  maxWork: number;
  /** The cases from the start of the series up to the first to be solved, where the rest follow in order. */
  before?: Case[];
}

export interface Outcome {
  /** Each cell is taken from the first of these that has it. */
  cells: Record<string, Cell | undefined>[];
  gradient?: Record<string, number | undefined>;
  warnings: Warning[];
}
