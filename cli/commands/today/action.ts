import { basename } from 'node:path';
import { exportReadingInWords } from '../../../lib/plan/erp/exports/in-words.js';
import { remarksInWords } from '../../../lib/plan/today/in-words.js';
import { localDate, type TodayOptions } from '../../../lib/plan/today/options.js';
import type { Today } from '../../../lib/plan/today/types.js';
import { InputError } from '../../../lib/vocabulary/errors.js';
import { quote } from '../../../lib/vocabulary/problems.js';
import { withServices } from '../../connect.js';
import { readInputFile } from '../../files/input-files.js';
import type { GlobalOptions } from '../../options.js';
import { print, printJson, printNotes, printWarnings } from '../../terminal/output.js';
import { outputFormat } from '../plan/erp-output.js';
import { describeToday } from './describe.js';
import { type OrderOptions, writeOrders } from './orders.js';

interface Options extends GlobalOptions, TodayOptions, OrderOptions {
  stock: string;
  open?: string;
  stockColumn?: string[];
  openColumn?: string[];
  all?: boolean;
}

export async function runToday(id: string, options: Options): Promise<void> {
  outputFormat(options);
  // The day is the user's, and not that of a server in another time zone.
  const { date = localDate(), countDrafts, dateOrder, decimal, delimiter, encoding, sheet, headerRow } = options;
  const request = {
    ...{ date, countDrafts, dateOrder, decimal, delimiter, encoding, sheet, headerRow },
    stock: await fileOf(options.stock),
    open: options.open === undefined ? undefined : await fileOf(options.open),
    stockColumns: columnsOf('stock', options.stockColumn),
    openColumns: columnsOf('open', options.openColumn),
  };
  await showToday(await withServices(options, ({ plans }) => plans.today(id, request)), options);
}

/** In the terminal, or as the file that is asked for. */
export async function showToday(
  today: Today,
  options: GlobalOptions & OrderOptions & { all?: boolean },
): Promise<void> {
  const output = outputFormat(options);
  if (!options.json) printNotes(...today.readings.flatMap(exportReadingInWords), '');
  const isPiped = options.format !== undefined && options.output === undefined && !options.json;
  const written =
    isPiped || options.output !== undefined ? await writeOrders(today, { ...options, ...output }) : undefined;
  if (options.json) printJson(today);
  else if (!isPiped) print(...describeToday(today, options.all), ...(written?.lines ?? []));
  // The file alone would not say which items got no action.
  else for (const { title, cases } of remarksInWords(today)) printNotes(`${title} (${cases.length}).`);
  printWarnings([...today.warnings, ...(written?.warnings ?? [])]);
}

async function fileOf(path: string): Promise<{ fileName: string; base64: string }> {
  return { fileName: basename(path), base64: Buffer.from(await readInputFile(path)).toString('base64') };
}

export function columnsOf(kind: string, settings: string[] | undefined): Record<string, string> | undefined {
  const pairs = settings?.map((setting) => {
    const [role, header] = setting.split(/=(.*)/s, 2);
    if (header !== undefined) return [role.trim(), header.trim() || 'none'];
    const message = `--${kind}-column ${quote(setting)} is not role=header. Write it as in --${kind}-column item=Artikel.`;
    throw new InputError({ key: `${kind}Columns`, message });
  });
  return pairs && Object.fromEntries(pairs);
}
