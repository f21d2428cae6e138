import type { Store } from '../../store/store.js';
import { type Study, variedKeys } from '../../study/study.js';
import { Selection } from '../results/selection.js';
import { openBatch } from '../storage/batch-file.js';
import type { BatchRecord } from '../storage/batch-records.js';
import { rowColumns } from '../storage/columns.js';
import { indicesIn } from '../storage/layout.js';
import type { Extreme, Findings, SweepRecord } from '../storage/records.js';
import { policyChanges, variedInputs } from './policy-changes.js';

const OUTPUTS = ['cost', 'fillRate', 'baseStock'] as const;
/** What findings read of a row, beside its varied inputs. */
const READ = ['index', 'label', 'status', 'baseStock', 'startBelow'];
type Output = (typeof OUTPUTS)[number];

interface Holder {
  value: number;
  record: BatchRecord;
}

/** The batches in which each output is least and greatest, so that only their files need be read. */
export type Holders = Partial<Record<Output, { least: Holder; most: Holder }>>;

export function noteExtremes(holders: Holders, record: BatchRecord): void {
  for (const output of OUTPUTS) {
    const [least, most] = record.ranges[output];
    if (typeof least !== 'number' || typeof most !== 'number') continue;
    const known = holders[output];
    holders[output] = {
      least: known && known.least.value <= least ? known.least : { value: least, record },
      most: known && known.most.value >= most ? known.most : { value: most, record },
    };
  }
}

/** What a sweep's record says of its results, from a bounded number of files. Undefined if no scenario was solved. */
export async function findingsOf(
  store: Store,
  sweep: SweepRecord,
  study: Study,
  holders: Holders,
): Promise<Findings | undefined> {
  const varied = variedKeys(study);
  const columns = rowColumns(sweep).flatMap(({ name }) => ([...varied, ...READ].includes(name) ? name : []));
  const selection = new Selection(store, sweep, { columns });
  const locate = async (output: Output, { value, record }: Holder): Promise<Extreme> => {
    const file = await openBatch(store, record);
    const index = indicesIn(sweep, record.batch).start + (await file.read([output]))[output].indexOf(value);
    const [row] = await selection.rowsIn(file, [index]);
    return { value, index, label: row.label, inputs: variedInputs(study, row) };
  };
  const extremes: Partial<Pick<Findings, Output>> = {};
  for (const output of OUTPUTS) {
    const ends = holders[output];
    if (ends) extremes[output] = { least: await locate(output, ends.least), most: await locate(output, ends.most) };
  }
  const { cost, fillRate, baseStock } = extremes;
  if (!cost || !baseStock) return undefined;
  return { cost, fillRate, baseStock, ...(await policyChanges(selection, study, cost.least.index)) };
}
