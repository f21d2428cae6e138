import type { PlanPeriod } from '../demand/options.js';
import type { Goal } from '../plan/goal.js';
import type { Scale } from '../plan/join/keys.js';
import type { PlanSource } from '../plan/types.js';
import type { Warning } from '../vocabulary/errors.js';
import type { Cell } from '../vocabulary/keys/cells.js';
import type { OutputGroup } from '../vocabulary/outputs.js';
import type { Reading } from '../vocabulary/reading.js';

export const DESIGNS = ['grid', 'latin-hypercube', 'sobol', 'morris', 'one-at-a-time', 'table'] as const;
export type DesignName = (typeof DESIGNS)[number];

/** From `start` up to but not including `end`. */
export interface IndexRange {
  start: number;
  end: number;
}

/** A column of the result rows that comes from the input: a varied key, or a table's column that is carried along. */
export interface InputColumn {
  name: string;
  type: 'number' | 'text';
  varied: boolean;
}

export const DISTRIBUTIONS = ['uniform', 'log-uniform', 'triangular', 'truncated-normal'] as const;

/** Every distribution is bounded by `from` and `to`. */
export type Distribution = { from: number; to: number } & (
  | { distribution: 'uniform' | 'log-uniform' }
  | { distribution: 'triangular'; mode: number }
  | { distribution: 'truncated-normal'; mean: number; sd: number }
);

/** Booleans and order sizes are listed as text, as their cells hold them. */
export type ListAxis = { key: string; kind: 'list'; values: (number | string)[] };
/** Evenly spaced values, or values in an even ratio. */
export type StepsAxis = { key: string; kind: 'steps'; from: number; to: number; steps: number; log: boolean };
export type DrawnAxis = { key: string; kind: 'drawn'; whole: boolean } & Distribution;

/** A varied key, and the values that it takes. */
export type Axis = ListAxis | StepsAxis | DrawnAxis;

/** A checked sweep with every reference resolved. With a table's rows, it fixes each scenario by index. Plain JSON. */
export interface Study {
  name: string;
  design: DesignName;
  /** Scenario keys. They need not make a whole scenario: the design or the table supplies the rest. */
  base: Record<string, unknown>;
  /** In the order of `vary`. A table has none. */
  axes: Axis[];
  /** Points of a Latin hypercube, blocks of a Sobol design, or Morris's trajectories; 0 in other designs. */
  samples: number;
  seed: number;
  /** The number of values that Morris's design gives each key. */
  levels?: number;
  /** Morris's design takes a peaked distribution at the middles of its strata. Older sweeps took the ends of its range. */
  strata?: true;
  table?: { fileName: string; rowsPerChunk: number };
  /** How the table was read. Absent from a sweep that was stored without one. */
  reading?: Reading;
  /** Where the table's demand comes from an order log. */
  plan?: StudyPlan;
  /** Where each case is a whole plan: that plan, its groups of items, and the seconds that one case should take. */
  whatIf?: { plan: Study; parts: IndexRange[]; seconds: number };
  total: number;
  columns: InputColumn[];
  /** Its groups of result columns. A sweep's record has the last word on those that it was stored with. */
  outputGroups: OutputGroup[];
  /** The rows that are solved together, which no batch divides. */
  together?: IndexRange[];
  /** How often the work is gone through, where that is more than once: the plans of a back-test. */
  passes?: number;
  regret: boolean;
  batchSize?: number;
  summaries: 'scenario' | 'batch';
  warnings: Warning[];
}

export interface StudyPlan {
  source: PlanSource;
  period: PlanPeriod;
  replanEvery?: number;
  scale?: Scale;
  goal?: Goal;
  /** The sweep as it was asked for, without its files, to make it again from. */
  spec?: object;
  /** The column that says in words what an item is. */
  description?: string;
}

/** What differs between the designs. A plan also has a base of its own. */
export type Layout = Pick<
  Study,
  | 'axes'
  | 'samples'
  | 'levels'
  | 'strata'
  | 'table'
  | 'reading'
  | 'plan'
  | 'whatIf'
  | 'outputGroups'
  | 'together'
  | 'passes'
  | 'total'
  | 'columns'
  | 'warnings'
> &
  Partial<Pick<Study, 'base'>> &
  Pick<PreparedStudy, 'attachments' | 'precompute'>;

/** One scenario of a study, not yet checked. */
export interface Case {
  index: number;
  label: string | null;
  /** A value for each of the study's columns. */
  inputs: Record<string, Cell>;
  /** The base with this case's values laid over it, ready for `parseScenario`. */
  scenario: Record<string, unknown>;
  /** Why there is no scenario to solve, such as a bad cell. */
  error?: string;
  /** Where the case came from, such as `items.csv, line 7`, to put before the reason if its scenario is refused. */
  source?: string;
  /** How many cases are solved in the same piece of work, where that is more than this one. */
  among?: number;
  /** Where the workload has parts: what each came to. */
  parts?: unknown[];
}

/** A study that is ready to store. Nothing has been written yet. */
export interface PreparedStudy {
  study: Study;
  /** Files that `casesOf` needs, such as a table's rows in chunks, by name within the sweep's folder. */
  attachments: Attachments;
  /** The workload's `precompute`, on what is still in memory. A rough one is only good for an estimate. */
  precompute?(options?: { isRough?: boolean }): Attachments;
}

export type Attachments = Map<string, Uint8Array>;

/** Reads one of a study's attachments, or one of the user's stored inputs, by name. */
export type ReadBytes = (name: string) => Promise<Uint8Array | undefined>;

export function variedKeys({ columns }: Pick<Study, 'columns'>): string[] {
  return columns.flatMap(({ name, varied }) => (varied ? name : []));
}

export type InputValue = number | string | null;
