import { basename, resolve } from 'node:path';
import type { Services } from '../../../lib/api/services.js';
import { isHistory } from '../../../lib/demand/history/format/file.js';
import { checkInputName, inputNameFor } from '../../../lib/runs/inputs.js';
import { locating } from '../../../lib/vocabulary/errors.js';
import { plural } from '../../../lib/wording/numbers.js';
import { withServices } from '../../connect.js';
import { readInputFile } from '../../files/input-files.js';
import type { GlobalOptions } from '../../options.js';
import { allItems, everyItem } from '../../paging.js';
import { describePlace, isStore, storeAbove, storeNearby } from '../../store-place.js';
import { columns, print, printJson, printWarnings } from '../../terminal/output.js';

export async function put(path: string, givenName: string | undefined, options: GlobalOptions): Promise<void> {
  const name = checkInputName(givenName ?? inputNameFor(basename(path)));
  const isNew = options.remote === undefined && !isStore(options.store);
  await withServices(options, async (services) => {
    const bytes = await bytesToStore(path, name, services, options);
    const stored = await locating(path, () => services.inputs.put(name, bytes));
    const readers = (await readersOf(services)).get(name);
    // An input that lands in the wrong store leaves the real schedule with its old one.
    if (isNew)
      printWarnings([
        { code: 'new-store', message: `there was no store at ${resolve(options.store)}, so a new one was made.` },
      ]);
    if (!readers) printWarnings(isNew && storeAbove(options).length > 0 ? [] : storeNearby(options));
    if (options.json) return printJson(stored);
    const use = readers ? `The next run of ${readers.join(', ')} reads it.` : 'No schedule reads it yet.';
    const size = `${isHistory(bytes) ? 'its demand alone, ' : ''}${plural(stored.size, 'byte')}`;
    print(`Stored ${name} (${size}) in ${describePlace(options)}. ${use}`);
  });
}

/** A file as it is, unless a schedule plans from it: a large log is then fitted first, as that schedule reads it. */
async function bytesToStore(
  path: string,
  name: string,
  { schedules }: Services,
  { remote }: GlobalOptions,
): Promise<Uint8Array> {
  for await (const { sweep } of everyItem(
    (cursor) => schedules.list({ cursor }),
    () => {},
  )) {
    if (sweep.log === name)
      return (await import('../../files/log-file.js')).logToStore(path, sweep, remote !== undefined);
  }
  return readInputFile(path);
}

export function list(options: GlobalOptions): Promise<void> {
  return withServices(options, async (services) => {
    const inputs = await allItems((cursor) => services.inputs.list({ cursor }));
    if (options.json) return printJson(inputs);
    if (inputs.length === 0)
      return print(`No inputs are stored in ${describePlace(options)}.`, 'Store one with: stockrate input put FILE');
    const readers = await readersOf(services);
    const rows = inputs.map(({ name, size }) => [name, plural(size, 'byte'), readers.get(name)?.join(', ') ?? '']);
    print(...columns([['Input', 'Size', 'Read by'], ...rows], 'lrl', ''));
  });
}

export function get(name: string, options: GlobalOptions): Promise<void> {
  return withServices(options, async ({ inputs }) => {
    const bytes = await inputs.get(name);
    if (options.json) return printJson({ name, size: bytes.length, base64: Buffer.from(bytes).toString('base64') });
    if (!process.stdout.isTTY) return void process.stdout.write(bytes);
    print(new TextDecoder().decode(bytes).replace(/(?![\t\r\n])\p{Cc}/gu, '\ufffd'));
  });
}

export function remove(name: string, options: GlobalOptions): Promise<void> {
  return withServices(options, async (services) => {
    await services.inputs.delete(name);
    const readers = (await readersOf(services)).get(name)?.join(', ');
    if (readers)
      printWarnings([{ code: 'input-in-use', message: `runs of ${readers} fail until it is stored again.` }]);
    if (options.json) printJson({ name, deleted: true });
    else print(`Deleted the input ${name}.`);
  });
}

/** The names of the schedules that read each input. */
async function readersOf({ schedules }: Services): Promise<Map<string, string[]>> {
  const readers = new Map<string, string[]>();
  for (const { name, inputs } of await allItems((cursor) => schedules.list({ cursor }))) {
    for (const input of inputs) readers.set(input, [...(readers.get(input) ?? []), name]);
  }
  return readers;
}
