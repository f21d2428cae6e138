import { InputError, NotFoundError, type Warning } from '../../vocabulary/errors.js';
import { quote } from '../../vocabulary/problems.js';
import type { SweepService } from '../service.js';
import { allRows } from '../service.js';
import type { Row, StoredPolicy, SweepRecord } from '../storage/records.js';
import { MAX_CONDITION_LENGTH } from './filter.js';

const MOST_NAMED = 5;
/** Written as the `index` column writes it. `00002`, `2.0` and `1e3` are not. */
const PLAIN_INDEX = /^(0|[1-9]\d*)$/;

/** A scenario by its `label`, or by a `word` that is its index if it is a plain one, and otherwise its label. */
export type ScenarioName = { label: string } | { word: string };

/** The policy of the scenario that a user means, with a warning if that could also be another one. */
export async function policyByName(
  sweeps: SweepService,
  sweep: SweepRecord,
  name: ScenarioName,
): Promise<StoredPolicy & { warnings?: Warning[] }> {
  const text = 'label' in name ? name.label : name.word;
  const isIndex = 'word' in name && PLAIN_INDEX.test(text);
  if (sweep.design !== 'table') {
    if (isIndex) return sweeps.policy(sweep.id, Number(text));
    const fix = `Give an index from 0 to ${sweep.counts.total - 1}, without leading zeros.`;
    throw new NotFoundError({
      key: 'label',
      message: `${quote(text)} is no index, and only a table has labels. ${fix}`,
    });
  }
  if (!isIndex) return sweeps.policy(sweep.id, await indexOfLabel(sweeps, sweep, text));

  const index = Number(text);
  const others = (await labelled(sweeps, sweep, '=', text)).filter((row) => row.index !== index);
  if (others.length === 0) return sweeps.policy(sweep.id, index);
  // A part number that is too large to be an index can only be a label.
  if (index >= sweep.counts.total) return sweeps.policy(sweep.id, await indexOfLabel(sweeps, sweep, text));
  const message = `${text} is taken as an index. It is also the label of scenario ${others[0].index}: for that one, use --label ${text}.`;
  try {
    return { ...(await sweeps.policy(sweep.id, index)), warnings: [{ code: 'index-or-label', message }] };
  } catch (error) {
    if (!(error instanceof NotFoundError)) throw error;
    throw new NotFoundError({ key: error.key, message: `${error.message} ${message}` });
  }
}

async function indexOfLabel(sweeps: SweepService, sweep: SweepRecord, label: string): Promise<number> {
  const rows = await labelled(sweeps, sweep, '=', label);
  if (rows.length === 1) return rows[0].index;
  const some = (words: (string | number)[]): string =>
    words.slice(0, MOST_NAMED).join(', ') + (words.length > MOST_NAMED ? ' and more' : '');
  if (rows.length > 1) {
    const indices = some(rows.map(({ index }) => index));
    const message = `Several scenarios of sweep ${sweep.id} have the label ${quote(label)}. Give the index of one: ${indices}.`;
    throw new InputError({ key: 'label', message });
  }
  const similar = (await labelled(sweeps, sweep, '~', label.trim())).map((row) => quote(String(row.label)));
  const { total, solved, failed } = sweep.counts;
  const among = solved + failed < total ? ' among the rows that it has so far' : '';
  const fix =
    similar.length > 0
      ? `Labels that contain it: ${some(similar)}.`
      : `"stockrate results ${sweep.id}" shows them all.`;
  throw new NotFoundError({ key: 'label', message: `Sweep ${sweep.id} has no label ${quote(label)}${among}. ${fix}` });
}

/** The first few rows with such a label. */
async function labelled(sweeps: SweepService, { id }: SweepRecord, operator: '=' | '~', text: string): Promise<Row[]> {
  const condition = `label${operator}"${text}"`;
  if (condition.length > MAX_CONDITION_LENGTH) return [];
  return allRows(sweeps, id, { where: [condition], limit: MOST_NAMED + 1 });
}
