// The flags of an items table. The log has some of the same, so for the table those start with `--items-`.

import { basename } from 'node:path';
import { tableOptionsSchema } from '../../../lib/input/table/options.js';
import type { ItemsFile } from '../../../lib/plan/join/items-table.js';
import { parseSweep } from '../../../lib/study/spec.js';
import { InputError } from '../../../lib/vocabulary/errors.js';
import { capitalised } from '../../../lib/wording/labels.js';
import { readInputFile } from '../../files/input-files.js';

const OWN = ['labelColumn', 'column', 'timeUnit', 'hoursPerDay', 'daysPerWeek'];
const SHARED = ['decimal', 'delimiter', 'encoding', 'sheet', 'headerRow'];

/** The flags that were given for the table, as the keys of a sweep. */
export function itemsFlagsOf(options: { items?: string }): Record<string, unknown> {
  const given: Record<string, unknown> = options;
  const flags = [
    ...OWN.map((key) => [key, given[key]]),
    ...SHARED.map((key) => [key, given[`items${capitalised(key)}`]]),
  ].filter(([, value]) => value !== undefined);
  if (flags.length === 0 || options.items !== undefined) return Object.fromEntries(flags);
  throw new InputError({
    key: 'items',
    message: 'A flag for the items table is given, but no table. Add --items FILE.',
  });
}

/** A message about the table, with its hints spelt as these flags are. */
export function withItemsFlags(message: string): string {
  return message
    .replace(/--(decimal|delimiter|encoding|sheet|header-row)\b/g, '--items-$1')
    .replace(/ \(in a sweep file, [^()]*\)/g, '');
}

export async function itemsOf(options: { items?: string }): Promise<ItemsFile | undefined> {
  const [path, flags] = [options.items, itemsFlagsOf(options)];
  if (path === undefined) return undefined;
  const given = tableOptionsSchema.parse(parseSweep({ table: path, ...flags }));
  return { fileName: basename(path), bytes: await readInputFile(path), options: given };
}
