import type { Cell } from '../../../vocabulary/keys/cells.js';

/** The results that the pictures can show. */
export const OVERVIEW_OUTPUTS = ['cost', 'fillRate', 'meanStock', 'baseStock', 'regret'] as const;
export type OverviewOutput = (typeof OVERVIEW_OUTPUTS)[number];

/** What the pictures of a sweep need, in a size that does not grow with the sweep. Plain JSON. */
export interface Overview {
  formatVersion: number;
  id: string;
  /** The scenario keys that every scenario starts from. */
  base: Record<string, unknown>;
  /** For a design that draws at random. */
  sampling?: { samples: number; seed: number };
  /** For a table. */
  tableFile?: string;
  /** The rows that were read: fewer than the sweep's total until it has succeeded. */
  counts: { solved: number; failed: number };
  inputs: InputRange[];
  /** Over every row. An output that no row has is left out. */
  outputs: Partial<Record<OverviewOutput, OutputRange>>;
  /** Solved rows, by index: all of them, or one from each stretch of `stride` indices. */
  sample: { stride: number; points: Point[] };
  /** The solved rows of highest cost, highest first. */
  costliest: Point[];
  /** The commonest reasons why rows failed. Reasons that differ only in their numbers count as one. */
  refusals: Refusal[];
  /** Only for a grid. */
  grid?: GridOverview;
}

/** A varied key. */
export interface InputRange {
  name: string;
  /** As the design gives them, or over a table's rows. Null where the key has no numbers. */
  least: number | null;
  most: number | null;
  /** The values of a key that takes words. */
  words?: string[];
  /** How many values a list or a range of steps has. */
  levels?: number;
  distribution?: string;
}

export interface OutputRange {
  count: number;
  mean: number;
  least: Extreme;
  most: Extreme;
}

export interface Extreme {
  value: number;
  index: number;
  label: string | null;
}

/** Only the costliest rows have their `description`, where the table has such a column. */
export type Point = { index: number; label: string | null; description?: string } & Record<
  OverviewOutput,
  number | null
>;

export interface Refusal {
  count: number;
  /** The first such row, and its reason. */
  index: number;
  label?: string;
  message: string;
}

export interface GridOverview {
  /** One for each key that takes more than one value. */
  curves: Table[];
  /** One for each pair among the keys with the most values. */
  maps: Table[];
}

/** The rows of a grid, grouped by one key or two. With two, cell (a, b) is at a·axes[1].bins.length + b. */
export interface Table {
  axes: Axis[];
  solved: number[];
  failed: number[];
  /** Whether all of a cell's rows were refused. Only such a cell may be drawn as refused. */
  refused: boolean[];
  /** Whether a cell's means leave out more refused rows than other cells' do, and so cannot be set beside theirs. */
  unlike: boolean[];
  /** The mean over a cell's solved rows; null where there is none. */
  means: Partial<Record<OverviewOutput, (number | null)[]>>;
}

export interface Axis {
  name: string;
  /** The first and last value of each bin, ascending. They are equal unless `binned`. */
  bins: [Cell, Cell][];
  binned: boolean;
}
