import type { Warning } from '../../vocabulary/errors.js';
import type { InputValue } from '../study.js';

export const OUTPUTS = ['cost', 'fillRate', 'meanStock', 'baseStock'] as const;
export type OutputName = (typeof OUTPUTS)[number];

export const OUTPUT_LABELS: Record<OutputName, string> = {
  cost: 'cost',
  fillRate: 'fill rate',
  meanStock: 'mean stock',
  baseStock: 'base stock',
};

/** An estimate with its 95% interval. */
export interface Interval {
  value: number;
  lower: number;
  upper: number;
}

/** Shares of the output's variance, by key. */
export interface SobolIndices {
  /** Due to the key alone. */
  firstOrder: Record<string, Interval>;
  /** Due to the key, alone or together with others. */
  total: Record<string, Interval>;
}

/** Elementary effects, by key: the change in the output per whole range of the key. */
export interface MorrisEffects {
  mu: Record<string, number>;
  /** The mean size of the effect. */
  muStar: Record<string, number>;
  /** Large beside `muStar` where the effect is curved, or depends on other keys. */
  sigma: Record<string, number>;
}

export interface SwingEnd {
  input: InputValue;
  /** Null where the scenario was refused, is still to come, or has no such figure. */
  output: number | null;
  refused?: true;
}

export interface Swing {
  /** The scenarios with the key at its lowest and at its highest. */
  low: SwingEnd;
  high: SwingEnd;
  /** How many of the key's values were refused. The true swing may then be larger. */
  refused?: number;
  /** The output's extremes over all the key's values and the base. */
  least: number;
  greatest: number;
  swing: number;
}

export interface Tornado {
  /** The output in the base scenario; null if that was refused. */
  base: number | null;
  swings: Record<string, Swing>;
}

export interface MainEffect {
  /** The share of the output's variance that the key explains alone. */
  share: number;
  /** The greatest of the means, less the least. */
  range: number;
  /** The output's mean at each of the key's values; at evenly spaced ones, where there are over 200. */
  levels: { input: InputValue; mean: number }[];
}

/** The values of a key that a comparison covers. `listed` has them all, where they are few. */
export interface ComparedValues {
  count: number;
  first: InputValue;
  last: InputValue;
  listed?: InputValue[];
}

export interface MainEffects {
  /** A key has no entry where its values cannot be compared like with like. */
  mainEffects: Record<string, MainEffect>;
  /** Where the grid has holes: the part without any that the figures cover, by the keys that had to be narrowed. */
  compared?: { scenarios: number; values: Record<string, ComparedValues> };
}

export interface RankCorrelations {
  /** Spearman's coefficient, from -1 to 1. */
  rankCorrelation: Record<string, number>;
  /** Refusals tied the inputs together, so each figure is that of the part of an input that the others leave. */
  adjusted?: true;
}

/** What every method says of one output. With too few scenarios, `ranking` and the method's own tables are empty. */
export interface OutputSummary {
  /** The scenarios that the figures rest on. */
  scenarios: number;
  /** Null when there are no such scenarios. */
  spread: { mean: number; least: number; greatest: number } | null;
  /** The output does not move, so every effect is 0. */
  constant: boolean;
  /** The keys, most important first. `score` is the total index, μ*, swing, share, or size of the correlation; for a table's cost, that of the elasticity. */
  ranking: { key: string; score: number }[];
  /** The result in one plain sentence. */
  finding: string;
  /** How to read figures that may surprise. */
  notes: string[];
}

/** The per cent by which cost changes when a key rises by 1%, over the solved scenarios. */
export interface Elasticity {
  /** In the base scenario, which only a one-at-a-time design solves. */
  base?: number;
  mean: number;
  least: number;
  greatest: number;
}

/** What the base scenario's policy costs above each scenario's own optimum. */
export interface RegretSummary {
  /** The solved scenarios in which that policy is stable. The figures are over these, and null if there are none. */
  scenarios: number;
  /** The solved scenarios in which it is not. */
  unstable: number;
  mean: number | null;
  percentile95: number | null;
  worst: {
    index: number;
    label: string | null;
    regret: number;
    cost: number;
    inputs: Record<string, InputValue>;
  } | null;
  /** Equal bins from 0 to the worst regret. */
  histogram: { from: number; to: number; count: number }[];
  finding: string;
}

/** A row of a table. */
export interface ItemName {
  index: number;
  label: string | null;
  description?: string;
}

export type RankedItem = ItemName & { value: number };

/** What a planner acts on in a table of items. Each list holds the first ten. */
export interface Catalogue {
  /** The findings in sentences, the most pressing first. */
  headlines: string[];
  /** The solved items, and the sum of their costs. */
  items: number;
  totalCost: number;
  costliest: RankedItem[];
  /** By fill rate, lowest first. */
  worstServed: RankedItem[];
  /** By mean stock, and by base stock. */
  mostStock: RankedItem[];
  highestLevel: RankedItem[];
  /** Where the sweep has regret: the items that lose by the base's rule, and the sum of those losses. */
  mostRegret?: RankedItem[];
  totalRegret?: number;
  /** The items for which the base's rule is unstable. */
  unstable: { count: number; items: ItemName[] };
  refused: { count: number; items: ItemName[] };
  /** The per cent by which the total cost changes when a column rises by 1% in every item, largest first. */
  drivers: { key: string; elasticity: number }[];
}

interface Analysis<Method extends string, Figures> {
  method: Method;
  outputs: Record<OutputName, OutputSummary & Figures>;
}

/** Each design has one method. */
export type MethodResult =
  | Analysis<'sobol', SobolIndices>
  | Analysis<'morris', MorrisEffects>
  | Analysis<'tornado', Tornado>
  | Analysis<'main-effects', MainEffects>
  | Analysis<'rank-correlation', RankCorrelations>;

/** What `stockrate sensitivity --json` prints. Every number in it is finite. */
export type Sensitivity = MethodResult & {
  formatVersion: number;
  solverVersion: string;
  /** The sweep's ID. */
  id: string;
  design: string;
  /** The varied keys, in the sweep's order. */
  keys: string[];
  /** `missing` scenarios have no row yet. `dropped` counts those, the failed ones, and the rest of their blocks. */
  counts: { total: number; solved: number; failed: number; missing: number; dropped: number };
  /** For each varied key that the cost has a gradient in. */
  elasticities: Record<string, Elasticity>;
  /** Where the sweep asks for it. */
  regret?: RegretSummary;
  /** Where each row is a whole plan. Its `baseStock` is then the sum of the items' max. */
  isWhatIf?: true;
  /** For a table. */
  catalogue?: Catalogue;
  warnings: Warning[];
};
