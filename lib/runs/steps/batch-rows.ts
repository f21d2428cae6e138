import type { Cell } from '../../input/key-cells.js';
import { encodePolicy } from '../../queue/model/policy/encoding.js';
import type { Policy } from '../../queue/model/policy.js';
import { parseScenario, type Scenario } from '../../queue/model/scenario.js';
import { optimise } from '../../queue/solver/optimise.js';
import type { Trail } from '../../queue/solver/paper/iteration/trail.js';
import type { Case, Study } from '../../study/study.js';
import { StockrateError, type Warning } from '../../vocabulary/errors.js';
import { GRADIENT_PREFIX } from '../../vocabulary/outputs.js';
import { planCells } from '../../workloads/plan/workload.js';
import { scenarioParser } from '../../workloads/scenarios/case-scenarios.js';
import { areBrief, computersOf, type Solved } from '../../workloads/scenarios/row-outputs.js';
import { Series } from '../../workloads/scenarios/series.js';
import type { ColumnRange, WarningCount } from '../storage/batch-records.js';
import { type ColumnSource, fileColumns, rowColumns } from '../storage/columns.js';
import { newOutputs, storedOutputs } from '../storage/outputs.js';
import { emptyTable, type Table } from '../storage/parquet.js';

/** A scenario estimated to take longer than this fails alone, and at once, rather than take its batch down. */
export const MAX_SCENARIO_SECONDS = 60;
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
  /** The cases from `seriesStart` up to the first to be added, where the rest follow in order. Else each stands alone. */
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
  readonly #parse: (item: Case) => Scenario;
  readonly #brief: boolean;
  readonly #series?: Series;
  readonly #computers: ReturnType<typeof computersOf>;
  readonly #maxWork: number;
  #basePolicy?: Policy;

  constructor(study: Study, options: BatchRowsOptions = {}) {
    this.#study = study;
    this.#sweep = options.sweep ?? { ...study, outputs: newOutputs(study) };
    const columns = fileColumns(this.#sweep);
    this.#results = columns
      .filter(({ role }) => role === 'output' || role === 'policy' || role === 'gradient')
      .map(({ name, role }) => ({ name, slope: role === 'gradient' ? name.slice(GRADIENT_PREFIX.length) : undefined }));
    this.#parse = scenarioParser(study);
    this.#computers = computersOf(storedOutputs(this.#sweep).map(({ name }) => name));
    this.#brief = areBrief(this.#computers);
    this.#maxWork = options.maxWork ?? MAX_SCENARIO_SECONDS;
    this.#series = options.before && new Series(study, options.before, this.#parse, this.#maxWork);
    this.content = options.earlier ?? { table: emptyTable(columns), warnings: {} };
  }

  get length(): number {
    return this.content.table.index.length;
  }

  add(item: Case): void {
    const { table } = this.content;
    const trail = this.#series?.trailTo(item);
    const error = item.error ?? this.#solve(item, trail);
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
  #solve(item: Case, trail: Trail | undefined): string | undefined {
    const maxWork = this.#maxWork;
    const warnings: Warning[] = [];
    try {
      if (item.facts && this.#study.plan) {
        const planned = planCells(item, item.facts, this.#study.plan.setting);
        for (const { name } of this.#results) this.content.table[name].push(stored(planned[name]));
        return undefined;
      }
      const solution = optimise(this.#parse(item), { maxWork, brief: this.#brief, trail });
      warnings.push(...solution.warnings);
      const solved: Solved = {
        study: this.#study,
        item,
        solution,
        maxWork,
        basePolicy: () => (this.#basePolicy ??= optimise(parseScenario(this.#study.base), { maxWork }).policy),
        warn: (warning) => warnings.push(warning),
      };
      const groups = this.#computers.map((compute) => compute(solved));
      groups.push(encodePolicy(solution.policy));
      for (const { name, slope } of this.#results) {
        let cell: Cell | undefined = slope && solution.gradient[slope];
        for (let at = 0; cell === undefined && !slope && at < groups.length; at++) cell = groups[at][name];
        this.content.table[name].push(stored(cell));
      }
    } catch (error) {
      // Anything else is no verdict on the scenario, so the batch fails and is tried again.
      if (!(error instanceof StockrateError)) throw error;
      return (item.source ? `${item.source}: ` : '') + error.message.replaceAll('\n', ' ');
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
