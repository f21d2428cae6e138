// Whether a file is one that a run was made from. A run may have been made on another machine, from a file that has since
// been moved or added to, and it keeps no paths. So a file is known by its name and by what it holds.
import { createReadStream } from 'node:fs';
import { realpath } from 'node:fs/promises';
import { basename, extname } from 'node:path';
import type { Services } from '../../lib/api/services.js';
import { firstRows } from '../../lib/demand/history/is-log.js';
import { isGroup } from '../../lib/input/numbers.js';
import { SCENARIO_KEYS } from '../../lib/queue/model/scenario.js';
import { inputNameFor } from '../../lib/runs/inputs.js';
import type { SweepRecord } from '../../lib/runs/storage/records.js';
import { StockrateError } from '../../lib/vocabulary/errors.js';
import { readDocumentFile } from './input-files.js';

interface Source {
  what: string;
  fileName: string;
  headers: string[];
  /** Whether a row is its header, whatever the file is called. */
  isHeader(cells: string[]): boolean;
}

const DOCUMENT_KEYS = [...SCENARIO_KEYS, 'vary', 'table', 'log', 'base', 'leadTime'];
/** Every file of results has these, beside the columns of its table. */
const OF_RESULTS = ['index', 'status'];

/** What a file is to a run, such as `items table`. Undefined if it is nothing to it. */
export async function roleInRun(path: string, sweep: SweepRecord, services: Services): Promise<string | undefined> {
  // No command writes a scenario or a sweep file, and a run does not keep the name of its base.
  const document = await readDocumentFile(path).catch(unlessRefused);
  if (isGroup(document) && !('index' in document) && DOCUMENT_KEYS.some((key) => key in document))
    return 'base or sweep file';
  if (sweep.design !== 'table') return undefined;

  const names = [path, await realpath(path)].map((one) => inputNameFor(basename(one)).toLowerCase());
  const rows = await firstRows(() => createReadStream(path)).catch(unlessRefused);
  const sources = [...(sweep.plan ? [await logOf(sweep, sweep.plan.fileName, services)] : []), ...tableOf(sweep)];
  return sources.find(({ fileName, headers, isHeader }) => {
    const stored = inputNameFor(fileName).toLowerCase();
    const isNamed = names.some((name) =>
      [name, name.slice(0, -extname(name).length), `${sweep.schedule?.name}-${name}`.toLowerCase()].includes(stored),
    );
    if (!rows) return isNamed;
    const hasResults = (cells: string[]): boolean => OF_RESULTS.every((name) => cells.includes(name));
    if (rows.some(hasResults) && !hasResults(headers)) return false;
    const shared = (cells: string[]): number => headers.filter((header) => cells.includes(header)).length;
    return rows.some((cells) => isHeader(cells) || (isNamed && 2 * shared(cells) >= headers.length));
  })?.what;
}

function tableOf({ name, reading, plan, columns }: SweepRecord): Source[] {
  if (plan && !reading) return [];
  // The first release's sweeps kept no reading. They are named after their table, and have its columns.
  const headers = reading
    ? [reading.label, ...[...reading.keys, ...reading.carried].map(({ header }) => header)].filter((one) => !!one)
    : columns.map((column) => column.name);
  const isHeader = (cells: string[]): boolean =>
    headers.every((header) => cells.includes(header as string)) && cells.filter(Boolean).length <= headers.length + 1;
  return [{ what: 'table', fileName: reading?.fileName ?? name, headers: headers as string[], isHeader }];
}

/** An in-stock file has the log's shape, and so is known in the same way. */
async function logOf({ id }: SweepRecord, fileName: string, { plans }: Services): Promise<Source> {
  const reading = (await plans.summary(id).catch(unlessRefused))?.reading;
  const headers = Object.values(reading?.columns ?? {});
  const { date, item, location } = reading?.columns ?? {};
  const isHeader = (cells: string[]): boolean => {
    const has = (some: (string | undefined)[]): boolean => some.every((one) => !one || cells.includes(one));
    if (!reading) return false;
    if (reading.layout === 'date columns')
      return has([item, location]) && cells.some((cell) => /^\d+[-./]\d+/.test(cell));
    if (reading.layout === 'item columns') return cells[0] === date;
    return (
      (headers.length > 1 && has(headers)) ||
      (has([date, item, location]) && cells.some((cell) => /in.?stock/i.test(cell)))
    );
  };
  return { what: 'order log', fileName, headers, isHeader };
}

function unlessRefused(error: unknown): undefined {
  if (error instanceof StockrateError || (error as NodeJS.ErrnoException).syscall) return undefined;
  throw error;
}
