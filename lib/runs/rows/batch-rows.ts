import type { Case, Study } from '../../study/study.js';
import { caught, StockrateError, type Warning } from '../../vocabulary/errors.js';
import type { Cell } from '../../vocabulary/keys/cells.js';
import { GRADIENT_PREFIX } from '../../vocabulary/outputs.js';
import { plural } from '../../wording/numbers.js';
import { MAX_SCENARIO_SECONDS, type Outcome, type Workload } from '../../workloads/workload.js';
import type { ColumnRange, WarningCount } from '../storage/batch-records.js';
import { type ColumnSource, fileColumns, newOutputs, rowColumns, storedOutputs } from '../storage/columns.js';
import { emptyTable, type Table } from '../storage/parquet.js';

/** A batch's record must stay small, so longer text gets no range. */
const LONGEST_RANGE_TEXT = 64;
const LONGEST_WARNED_LABEL = 80;

/** What a batch has solved so far. It is plain JSON. */
export interface BatchContent {
  table: Table;
  warnings: Record<string, WarningCount>;
}

export interface BatchRowsOptions {
  /** The stored sweep, whose columns the rows get. Default: those of a new sweep of the study. */
  sweep?: ColumnSource;
  maxWork?: number;
  earlier?: BatchContent;
  /** The cases from the start of the series up to the first to be added, where the rest follow in order. Else each stands alone. */
  before?: Case[];
}

/**
 * Solves a study's cases into the columns of a batch's file. A row depends on the sweep and its index alone: not on
 * the batch size, the worker, or how often the sweep was resumed.
 */
export class BatchRows {
  readonly content: BatchContent;
  readonly #study: Study;
  readonly #sweep: ColumnSource;
  /** The columns that are filled by solving, each with the key of the gradient that it holds, if it is one. */
  readonly #results: { name: string; slope?: string }[];
  readonly #solver: (item: Case) => Outcome;

  constructor(workload: Workload, study: Study, options: BatchRowsOptions = {}) {
    this.#study = study;
    this.#sweep = options.sweep ?? { ...study, outputs: newOutputs(study) };
    const columns = fileColumns(this.#sweep);
    this.#results = columns
      .filter(({ role }) => role === 'output' || role === 'policy' || role === 'gradient')
      .map(({ name, role }) => ({ name, slope: role === 'gradient' ? name.slice(GRADIENT_PREFIX.length) : undefined }));
    const outputs = storedOutputs(this.#sweep).map(({ name }) => name);
    const { maxWork = MAX_SCENARIO_SECONDS, before } = options;
    this.#solver = workload.solver(study, { outputs, maxWork, before });
    this.content = options.earlier ?? { table: emptyTable(columns), warnings: {} };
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
    if (error !== undefined) for (const { name } of this.#results) table[name].push(null);
  }

  /** The ranges of the row's columns, by which queries skip files. */
  ranges(): Record<string, ColumnRange> {
    const ranges = rowColumns(this.#sweep).map(({ name }) => [name, rangeOf(this.content.table[name])] as const);
    const isShort = (cell: Cell): boolean => typeof cell !== 'string' || cell.length <= LONGEST_RANGE_TEXT;
    return Object.fromEntries(ranges.filter(([, range]) => range.every(isShort)));
  }

  /** Adds the case's outputs, or returns the reason why it has none. */
  #solve(item: Case): string | undefined {
    // Any other error is no verdict on the scenario, so the batch fails and is tried again.
    const outcome = caught(() => this.#solver(item), StockrateError);
    if (outcome instanceof Error)
      return (item.source ? `${item.source}: ` : '') + outcome.message.replaceAll('\n', ' ');
    const { cells, gradient, warnings } = outcome;
    for (const { name, slope } of this.#results) {
      let cell: Cell | undefined = slope && gradient?.[slope];
      for (let at = 0; cell === undefined && !slope && at < cells.length; at++) cell = cells[at][name];
      this.content.table[name].push(stored(cell));
    }
    for (const { code, message } of warnings) {
      const label = item.label ? { label: [...item.label].slice(0, LONGEST_WARNED_LABEL).join('') } : {};
      this.content.warnings[code] ??= { count: 0, index: item.index, ...label, message };
      this.content.warnings[code].count++;
    }
    return undefined;
  }
}

/** A cell as JSON would keep it, so that every format and route gives the same: a number is finite, and never -0. */
function stored(cell: Cell | undefined): Cell {
  if (typeof cell !== 'number') return cell ?? null;
  return Number.isFinite(cell) ? cell + 0 : null;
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

/** Each warning once, with the number of scenarios that had it. */
export function describeWarnings(counted: [string, WarningCount][]): Warning[] {
  return counted.map(([code, { count, index, label, message }]) => {
    const name = label ? `${label} (scenario ${index})` : undefined;
    const first = `In ${plural(count, 'scenario')}, the first ${name ?? `at index ${index}`}`;
    const where = count === 1 ? `In ${name ?? `scenario ${index}`}` : first;
    return { code, message: `${where}: ${message}` };
  });
}
