import type { Cell } from '../../input/key-cells.js';
import type { PolicyTables } from '../../queue/model/policy.js';
import type { DesignName, IndexRange, InputColumn } from '../../study/study.js';
import type { Warning } from '../../vocabulary/errors.js';
import type { Metrics } from '../../vocabulary/metrics.js';
import type { Reading } from '../../vocabulary/reading.js';
import type { StoredOutput } from './outputs.js';

/**
 * The version of everything that a store holds. A reader refuses a later one. Version 2 lists a sweep's result columns
 * in its record, and has start levels in its policies. In version 3 a plan keeps its demand history, its items have
 * supplies and locations, and batches may differ in size.
 */
export const FORMAT_VERSION = 3;

export const SWEEP_STATUSES = ['queued', 'running', 'succeeded', 'failed', 'cancelled'] as const;
export type SweepStatus = (typeof SWEEP_STATUSES)[number];

/** A sweep, as `status` and `GET /v1/sweeps/{id}` show it. */
export interface SweepRecord {
  formatVersion: number;
  solverVersion: string;
  /** Lower-case letters, digits and hyphens. */
  id: string;
  name: string;
  design: DesignName;
  status: SweepStatus;
  /** Scenarios, counted from the records of finished batches. */
  counts: { total: number; solved: number; failed: number };
  /** Where rows are solved together a batch may hold more than `size`, and `starts` has the first index of each. In a what-if, each batch is worked on in `parts`. */
  batches: { size: number; total: number; finished: number; starts?: number[]; parts?: number };
  columns: InputColumn[];
  /** The result columns that it is written with. Absent in format 1: see `storedOutputs`. */
  outputs?: StoredOutput[];
  regret: boolean;
  createdAt: string;
  finishedAt?: string;
  /** Time spent in batches, over all workers. */
  computeSeconds: number;
  /** Why a sweep is `failed`. */
  error?: string;
  /** The indices without a row, once a sweep has stopped short; the first few ranges, if there are many. */
  missing?: IndexRange[];
  warnings: Warning[];
  /** How a table was read. */
  reading?: Reading;
  /** In a plan: its log, the date of its back-test, and the column that describes its items. It `isSupposed` if it is scaled, or a case of a what-if. */
  plan?: { fileName: string; backtest?: string; description?: string; isSupposed?: boolean };
  /** In a what-if: its log, and the items that each case plans. */
  whatIf?: { fileName: string; items: number };
  /** The schedule's run that started this sweep. */
  schedule?: { name: string; run: string };
  /** Once the sweep has succeeded, if any scenario was solved. */
  findings?: Findings;
}

/** The scenario in which an output is least, or greatest. */
export interface Extreme {
  value: number;
  index: number;
  label: string | null;
  /** Its varied keys. */
  inputs: Record<string, Cell>;
}

/** How the base stock moves as one key goes through its values. */
export interface PolicyChange {
  key: string;
  /**
   * In a grid or a one-at-a-time design: the first value solved, then each value at which the base stock changes. In
   * a sampled design: the mean value and mean base stock in the lowest and the highest quarter of the scenarios.
   */
  steps: { value: number | string; baseStock: number; startBelow?: number; refusedShare?: number }[];
  /** The stretches of values that were refused. The first value solved after one is always a step. */
  refused?: { from: number | string; to: number | string }[];
  /** How many changes there are, which may be more than are listed. */
  changes: number;
}

/** What a planner asks first. */
export interface Findings {
  cost: { least: Extreme; most: Extreme };
  /** Absent where no scenario has a steady state. */
  fillRate?: { least: Extreme; most: Extreme };
  baseStock: { least: Extreme; most: Extreme };
  /** In a grid or a one-at-a-time design: the values at which the other keys are held in `policyChanges`. */
  heldAt?: Record<string, Cell>;
  /** Empty for a table. */
  policyChanges: PolicyChange[];
}

/**
 * One scenario's result. It is flat: the study's input columns and the sweep's other `outputs` stand beside these. Ask
 * `hasOutput` before reading one of those, since an older sweep may carry a user's column of the same name.
 */
export type Row = {
  index: number;
  label: string | null;
  status: 'solved' | 'failed';
  error: string | null;
  cost: number | null;
  baseStock: number | null;
  /** Only where the sweep asks for it. Null in a solved row means that the base policy is unstable there. */
  regret?: number | null;
} & { [Key in keyof Metrics]?: number | null } & Record<string, Cell | undefined>;

export interface Page<T> {
  items: T[];
  /** Absent on the last page. A page may be short, or empty, and still have one. */
  cursor?: string;
  /** One for each thing that belongs on the page but cannot be read. */
  warnings?: Warning[];
}

/** A scenario's stored policy: the rows that are advice. */
export interface StoredPolicy extends PolicyTables {
  index: number;
  label: string | null;
  /** The whole scenario that was solved. */
  scenario: Record<string, unknown>;
  cost: number;
  /** Where the row has them. */
  lowerBound?: number;
  shortagePrice?: number;
  minMax?: { min: number; max: number };
}

/** What `sweep --dry-run` reports. */
export interface Estimate {
  scenarios: number;
  batches: number;
  batchSize: number;
  /** Over all workers. */
  computeSeconds: number;
  /** On the clock, where the request was made. */
  seconds: number;
  /** What the sweep costs on AWS, in US dollars. */
  dollars: { lambda: number; stepFunctions: number; s3: number; dynamoDb: number; total: number };
  warnings: Warning[];
  /** How a table was read. */
  reading?: Reading;
}

/** One of a sweep's Parquet files. */
export interface ResultFile {
  name: string;
  size: number;
  /** From a store that can make links. */
  url?: string;
}
