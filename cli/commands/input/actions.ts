import { basename, resolve } from 'node:path';
import type { Services } from '../../../lib/api/services.js';
import { isHistory } from '../../../lib/demand/history/format/file.js';
import { parseLogOptions } from '../../../lib/demand/options.js';
import { checkInputName, inputNameFor } from '../../../lib/runs/inputs.js';
import { ownInputName } from '../../../lib/schedule/inputs/create.js';
import type { InputDetails, InputService, PutOptions, PutResult } from '../../../lib/schedule/inputs/service.js';
import { describeHistory } from '../../../lib/schedule/inputs/wording.js';
import { InputError, locating } from '../../../lib/vocabulary/errors.js';
import { plural } from '../../../lib/wording/numbers.js';
import { commandLine } from '../../command-line.js';
import { withServices } from '../../connect.js';
import { readInputFile } from '../../files/input-files.js';
import type { GlobalOptions } from '../../options.js';
import { allItems } from '../../paging.js';
import { describePlace, isStore, pathAbove, storeAbove, storeNearby } from '../../store-place.js';
import { columns, print, printJson, printWarnings } from '../../terminal/output.js';

type PutFlags = GlobalOptions & Pick<PutOptions, 'replace' | 'as'> & { inStock?: string };

export async function put(first: string, second: string | undefined, options: PutFlags): Promise<void> {
  const [path, givenName] = second === undefined ? [first] : [second, first];
  const name = checkInputName(givenName ?? inputNameFor(basename(path)));
  const isNew = options.remote === undefined && !isStore(options.store);
  await withServices(options, async (services) => {
    const details = await services.inputs.details(name);
    if (givenName === undefined) await checkUnambiguous(path, name, services);
    if (details.readers.length === 0 && options.remote === undefined) await checkNotMeantAbove(name, options);
    const stored = await store(path, details, services.inputs, options);
    // An input that lands in the wrong store leaves the real schedule with its old one.
    if (isNew)
      printWarnings([
        { code: 'new-store', message: `there was no store at ${resolve(options.store)}, so a new one was made.` },
      ]);
    const { readers } = details;
    if (readers.length === 0) printWarnings(isNew && storeAbove(options).length > 0 ? [] : storeNearby(options));
    printWarnings(stored.warnings ?? []);
    if (options.json) return printJson(stored);
    const use = readers.length > 0 ? `The next run of ${readers.join(', ')} reads it.` : 'No schedule reads it yet.';
    const size = `${stored.period ? 'the demand alone, ' : ''}${plural(stored.size, 'byte')}`;
    print(`Stored ${name} (${size}) in ${describePlace(options)}. ${use}`, ...describeHistory(stored));
    if (details.version && details.version !== (await services.inputs.details(name)).version)
      print(`Go back to the version before with: ${commandLine(options, 'input', 'undo', name)}`);
  });
}

/** A log is read here, from the disk, so that it may be far larger than any other file. */
async function store(path: string, details: InputDetails, inputs: InputService, flags: PutFlags): Promise<PutResult> {
  const { isPutAsLog, readingFor } = await import('../../../lib/schedule/inputs/demand.js');
  const { replace, inStock, as = inStock === undefined ? undefined : 'log' } = flags;
  const options = { replace, as, logOptions: parseLogOptions(flags) };
  const { historyOfFile, isLargeLog } = await import('../../files/log-history.js');
  const isLog = isPutAsLog(details, options) ?? (await isLargeLog(path));
  const bytes = isLog
    ? await historyOfFile(path, { ...(await readingFor(details, options, inputs)), inStock })
    : await readInputFile(path);
  return locating(path, () => inputs.put(details.name, bytes, { replace, as }));
}

/** Two plants may each export an orders.csv. The one's file must not go to the other's schedule by its name alone. */
async function checkUnambiguous(path: string, name: string, services: Services): Promise<void> {
  const readers = await readersOf(services);
  const others = [...readers].filter(([input, schedules]) =>
    schedules.some((one) => input === ownInputName(one, name)),
  );
  if (others.length === 0) return;
  const choices = [...(readers.has(name) ? [[name, readers.get(name) as string[]] as const] : []), ...others].map(
    ([input, schedules]) => `${input} (read by ${schedules.join(', ')})`,
  );
  const message = `${path}: say which input this file is for, as in: stockrate input put ${others[0][0]} FILE. Files of this name are stored as ${choices.join(' and as ')}.`;
  throw new InputError({ key: 'name', message });
}

/** From a subfolder, an export would land in a store of its own and leave the schedule with the old one. */
async function checkNotMeantAbove(name: string, options: GlobalOptions): Promise<void> {
  const store = pathAbove(options);
  const readers = store && (await withServices({ store }, readersOf)).get(name);
  if (!readers) return;
  const message = `${readers.join(', ')} reads ${name} from the store ${store}, and no schedule here does. Add --store "${store}", or --store "${resolve(options.store)}" to store it here.`;
  throw new InputError({ key: 'store', message });
}

export async function undo({ inputs }: Services, name: string, options: GlobalOptions): Promise<void> {
  const details = await inputs.undo(name);
  if (options.json) return printJson(details);
  print(`${name} is as it was before its last change. To take that back, undo again.`, ...describeHistory(details));
}

export async function list(services: Services, options: GlobalOptions): Promise<void> {
  const inputs = await allItems((cursor) => services.inputs.list({ cursor }));
  if (options.json) return printJson(inputs);
  if (inputs.length === 0)
    return print(`No inputs are stored in ${describePlace(options)}.`, 'Store one with: stockrate input put FILE');
  const readers = await readersOf(services);
  const rows = inputs.map(({ name, size }) => [name, plural(size, 'byte'), readers.get(name)?.join(', ') ?? '']);
  print(...columns([['Input', 'Size', 'Read by'], ...rows], 'lrl', ''));
}

export async function get({ inputs }: Services, name: string, options: GlobalOptions): Promise<void> {
  const bytes = await inputs.get(name);
  if (options.json) return printJson({ name, size: bytes.length, base64: Buffer.from(bytes).toString('base64') });
  if (!process.stdout.isTTY) return void process.stdout.write(bytes);
  const { period } = await inputs.details(name);
  if (period && isHistory(bytes))
    return print(...describeHistory({ period }), 'It is not text. Save it with > FILE, which "input put" reads.');
  print(new TextDecoder().decode(bytes).replace(/(?![\t\r\n])\p{Cc}/gu, '\ufffd'));
}

export async function remove(services: Services, name: string, options: GlobalOptions): Promise<void> {
  await services.inputs.delete(name);
  const readers = (await readersOf(services)).get(name)?.join(', ');
  if (readers) printWarnings([{ code: 'input-in-use', message: `runs of ${readers} fail until it is stored again.` }]);
  if (options.json) printJson({ name, deleted: true });
  else print(`Deleted the input ${name}.`);
}

/** The names of the schedules that read each input. */
async function readersOf({ schedules }: Services): Promise<Map<string, string[]>> {
  const all = await allItems((cursor) => schedules.list({ cursor }));
  const inputs = new Set(all.flatMap((one) => one.inputs));
  return new Map(
    [...inputs].map((input) => [input, all.flatMap((one) => (one.inputs.includes(input) ? one.name : []))]),
  );
}
