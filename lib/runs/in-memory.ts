// A sweep in this thread, with no store. Its rows and its ranking come from the code that a stored one runs.

import { SOLVER_VERSION } from '../queue/solver/version.js';
import type { Sensitivity } from '../study/sensitivity/types.js';
import type { SweepSpec } from '../study/spec.js';
import type { DesignName, Study } from '../study/study.js';
import { base64Of } from '../vocabulary/bytes/base64.js';
import { InputError, type Warning } from '../vocabulary/errors.js';
import type { Cell } from '../vocabulary/keys/cells.js';
import { prepareStudy } from '../workloads/prepare.js';
import { workloadOf } from '../workloads/workloads.js';
import { analyse } from './findings/sensitivity/analyse.js';
import { observedColumns } from './findings/sensitivity/observations.js';
import { BatchRows, describeWarnings } from './rows/batch-rows.js';
import { newOutputs, rowColumns } from './storage/columns.js';
import type { Row } from './storage/records.js';

/** More would not fit in memory. A stored sweep takes ten times as many. */
export const MAX_ROWS_IN_MEMORY = 1_000_000;
const CASES_AT_ONCE = 2000;

/** A sweep file's keys. A table or a log is given as its bytes. */
export type SweepInput = Omit<SweepSpec, 'base' | 'table' | 'log' | 'from'> & {
  base?: object;
  table?: Uint8Array;
  log?: Uint8Array;
};

export interface SweepResult {
  design: DesignName;
  /** In the order of their indices, as `results` lists them. */
  rows: Row[];
  counts: { total: number; solved: number; failed: number };
  warnings: Warning[];
}

/** What `sensitivity` needs beside the rows, by a result's list of them. */
const SOLVED = new WeakMap<object, { study: Study; table: Record<string, Cell[]> }>();

/**
 * Solves every scenario of a sweep or, with a `log` and `vary`, plans every case.
 *
 * @example const { rows } = await sweep({ base: plant, vary: { holdingCost: [1, 2, 4] } });
 */
export async function sweep(input: SweepInput): Promise<SweepResult> {
  const files = (['table', 'log'] as const).flatMap((key) => {
    const bytes = input?.[key];
    return ArrayBuffer.isView(bytes) ? [[key, { fileName: `the ${key}`, base64: base64Of(bytes) }]] : [];
  });
  const readInput = async (name: string): Promise<never> => {
    throw new InputError({
      key: '',
      message: `the library reads no files: give ${name} as an object, or as its bytes.`,
    });
  };
  const spec = files.length > 0 ? { ...input, ...Object.fromEntries(files) } : input;
  const { study, attachments, precompute } = await prepareStudy(spec, { readInput, maxScenarios: MAX_ROWS_IN_MEMORY });
  const all = new Map([...attachments, ...(precompute?.() ?? [])]);
  const read = async (name: string): Promise<Uint8Array | undefined> => all.get(name);
  const workload = await workloadOf(study);
  const solved = new BatchRows(workload, study, { before: [] });
  for (let start = 0; start < study.total; start += CASES_AT_ONCE) {
    const cases = await workload.cases(study, { start, end: start + CASES_AT_ONCE }, read);
    for (let part = 0; workload.parts && part < workload.parts.count(study); part++) {
      const solve = await workload.parts.solver(study, part, read);
      for (const item of cases) item.parts = [...(item.parts ?? []), solve(item)];
    }
    for (const item of cases) solved.add(item);
  }
  const { table, warnings } = solved.content;
  const names = rowColumns({ ...study, outputs: newOutputs(study) }).map(({ name }) => name);
  const rows = table.index.map((_, at) => Object.fromEntries(names.map((name) => [name, table[name][at]])) as Row);
  const failed = rows.filter(({ status }) => status === 'failed').length;
  SOLVED.set(rows, { study, table });
  const counts = { total: rows.length, solved: rows.length - failed, failed };
  return {
    design: study.design,
    rows,
    counts,
    warnings: [...study.warnings, ...describeWarnings(Object.entries(warnings))],
  };
}

/**
 * Which inputs matter most in the result of `sweep`, by the method that its design calls for.
 *
 * @example const { outputs } = await sensitivity(await sweep(spec));
 */
export async function sensitivity({ rows }: Pick<SweepResult, 'rows'>): Promise<Omit<Sensitivity, 'id'>> {
  const solved = SOLVED.get(rows);
  if (!solved) {
    throw new InputError({
      key: 'result',
      message: 'sensitivity needs the design, which only the very result of sweep() has, and no copy of it.',
    });
  }
  const { study, table } = solved;
  const columns = Object.fromEntries(observedColumns(study).map((name) => [name, table[name] ?? rows.map(() => null)]));
  const { id, ...ranking } = await analyse({ id: '', solverVersion: SOLVER_VERSION }, study, [
    { start: 0, length: rows.length, columns },
  ]);
  return ranking;
}
