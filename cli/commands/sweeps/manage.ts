import type { Services } from '../../../lib/api/services.js';
import { isDamaged } from '../../../lib/store/unreadable.js';
import { NotFoundError, type Warning } from '../../../lib/vocabulary/errors.js';
import { formatNumber } from '../../../lib/wording/numbers.js';
import { readingLines } from '../../../lib/wording/reading.js';
import { commandLine } from '../../command-line.js';
import type { GlobalOptions } from '../../options.js';
import { allItems } from '../../paging.js';
import { describePlace } from '../../store-place.js';
import { columns, print, printable, printJson, printWarnings } from '../../terminal/output.js';
import { withProgress } from '../../terminal/waiting.js';
import { shortfallLines, summaryLines } from './summary.js';

const LIST_PAGE = 100;

export async function runList({ sweeps }: Services, options: GlobalOptions & { limit?: number }): Promise<void> {
  const { limit } = options;
  const unreadable: Warning[] = [];
  const records = await allItems(
    (cursor) => sweeps.list({ cursor, limit: Math.min(LIST_PAGE, limit ?? LIST_PAGE) }),
    limit,
    unreadable,
  );
  if (options.json) return printJson(records);
  if (records.length === 0 && unreadable.length > 0) return print(`No other sweeps are in ${describePlace(options)}.`);
  if (records.length === 0) {
    return print(
      `No sweeps yet in ${describePlace(options)}.`,
      `Start one with: ${commandLine(options, 'sweep', 'FILE')}`,
    );
  }
  const rows = records.map(({ id, name, design, plan, status, counts, createdAt }) => [
    id,
    localTime(createdAt),
    status,
    ...[counts.total, counts.solved, counts.failed].map((count) => formatNumber(count)),
    plan ? 'plan' : design,
    name,
  ]);
  const header = ['ID', 'Started', 'Status', 'Scenarios', 'Solved', 'Failed', 'Design', 'Name'];
  print(columns([header, ...rows], 'lllrrr', '').join('\n'));
}

export async function runStatus(services: Services, id: string, options: GlobalOptions): Promise<void> {
  const record = await services.sweeps.get(id);
  if (options.json) return printJson(record);
  printWarnings(record.warnings);
  if (record.reading) print(...readingLines(record.reading).map(printable), '');
  print(...(await summaryLines(services, record, options)));
}

export async function runCancel({ sweeps }: Services, id: string, options: GlobalOptions): Promise<void> {
  const record = await sweeps.cancel(id);
  if (options.json) printJson(record);
  else print(...shortfallLines(record, options).map(printable));
}

export async function runDelete({ sweeps }: Services, given: string, options: GlobalOptions): Promise<void> {
  // A sweep that cannot be shown may still have something to delete.
  const { id, name } = await sweeps.get(given).catch((error) => {
    if (!isDamaged(error) && !(error instanceof NotFoundError)) throw error;
    return { id: given, name: 'damaged' };
  });
  await withProgress((wait) => sweeps.delete(id, wait));
  if (options.json) printJson({ id, deleted: true });
  else print(printable(`Deleted sweep ${id} (${name}).`));
}

function localTime(timestamp: string): string {
  const time = new Date(timestamp);
  return new Date(time.getTime() - time.getTimezoneOffset() * 60_000).toISOString().slice(0, 16).replace('T', ' ');
}
