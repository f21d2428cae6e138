import { regretOf } from '../../analysis/policy/regret.js';
import { StockrateError } from '../../model/errors.js';
import type { Policy } from '../../model/policy.js';
import { parseScenario } from '../../model/scenario.js';
import { optimise } from '../../solver/optimise.js';
import type { Solution } from '../../solver/result.js';
import type { Case, Cell, Study } from '../../study/study.js';
import type { ColumnRange, WarningCount } from '../storage/batch-records.js';
import {
  type Column,
  fileColumns,
  GRADIENT_PREFIX,
  gradientKeys,
  rowColumns,
  STORED_METRICS,
} from '../storage/columns.js';
import { emptyTable, type Table } from '../storage/parquet.js';
import { encodePolicy } from '../storage/policy-cells.js';

/** A scenario estimated to take longer than this fails alone, and at once, rather than take its batch down. */
export const MAX_SCENARIO_SECONDS = 60;
/** A batch's record must stay small, so longer text gets no range. */
const LONGEST_RANGE_TEXT = 64;

/** What a batch has solved so far. It is plain JSON. */
export interface BatchContent {
  table: Table;
  warnings: Record<string, WarningCount>;
}

/**
 * Solves a study's cases into the columns of a batch's file. Each starts from scratch, so a row depends on its
 * scenario alone: not on the batch size, the worker, or how often the sweep was resumed.
 */
export class BatchRows {
  readonly content: BatchContent;
  readonly #study: Study;
  readonly #columns: Column[];
  readonly #gradient: { key: string; column: string }[];
  readonly #maxWork: number;
  #basePolicy?: Policy;

  constructor(study: Study, options: { maxWork?: number; earlier?: BatchContent } = {}) {
    this.#study = study;
    this.#columns = fileColumns(study);
    this.#gradient = gradientKeys(study).map((key) => ({ key, column: GRADIENT_PREFIX + key }));
    this.#maxWork = options.maxWork ?? MAX_SCENARIO_SECONDS;
    this.content = options.earlier ?? { table: emptyTable(this.#columns), warnings: {} };
  }

  get length(): number {
    return this.content.table.index.length;
  }

  add(item: Case): void {
    const { table } = this.content;
    const error = item.error ?? this.#solve(item);
    table.index.push(item.index);
    table.label.push(item.label);
    table.status.push(error === undefined ? 'solved' : 'failed');
    table.error.push(error ?? null);
    for (const { name } of this.#study.columns) table[name].push(item.inputs[name] ?? null);
    if (error === undefined) return;
    for (const { name } of this.#columns) if (table[name].length < this.length) table[name].push(null);
  }

  /** The ranges of the row's columns, by which queries skip files. */
  ranges(): Record<string, ColumnRange> {
    const ranges = rowColumns(this.#study).map(({ name }) => [name, rangeOf(this.content.table[name])] as const);
    const isShort = (cell: Cell): boolean => typeof cell !== 'string' || cell.length <= LONGEST_RANGE_TEXT;
    return Object.fromEntries(ranges.filter(([, range]) => range.every(isShort)));
  }

  /** Adds the case's outputs, or returns the reason why it has none. */
  #solve({ index, scenario, source }: Case): string | undefined {
    let solution: Solution;
    let regret: number | null = null;
    try {
      solution = optimise(parseScenario(scenario), { maxWork: this.#maxWork });
      if (this.#study.regret) {
        this.#basePolicy ??= optimise(parseScenario(this.#study.base), { maxWork: this.#maxWork }).policy;
        regret = regretOf(this.#basePolicy, solution, { maxWork: this.#maxWork });
      }
    } catch (error) {
      // Anything else is no verdict on the scenario, so the batch fails and is tried again.
      if (!(error instanceof StockrateError)) throw error;
      return (source ? `${source}: ` : '') + error.message.replaceAll('\n', ' ');
    }
    const { table, warnings } = this.content;
    const policy = encodePolicy(solution.policy);
    table.cost.push(stored(solution.cost));
    for (const key of STORED_METRICS) table[key].push(stored(solution.metrics?.[key]));
    table.baseStock.push(policy.baseStock);
    table.policyThresholds.push(policy.policyThresholds);
    table.policyStockLevels.push(policy.policyStockLevels);
    table.policyRuns.push(policy.policyRuns);
    if (this.#study.regret) table.regret.push(stored(regret));
    for (const { key, column } of this.#gradient) table[column].push(stored(solution.gradient[key]));
    for (const { code, message } of solution.warnings) {
      warnings[code] ??= { count: 0, index, message };
      warnings[code].count++;
    }
    return undefined;
  }
}

/** A number as JSON would keep it, so that every format and route gives the same cell: finite, and never -0. */
function stored(value: number | null | undefined): number | null {
  return typeof value === 'number' && Number.isFinite(value) ? value + 0 : null;
}

function rangeOf(cells: Cell[]): ColumnRange {
  let [least, most, empty]: ColumnRange = [null, null, 0];
  for (const cell of cells) {
    if (cell === null) empty++;
    else {
      if (least === null || cell < least) least = cell;
      if (most === null || cell > most) most = cell;
    }
  }
  return [least, most, empty];
}
