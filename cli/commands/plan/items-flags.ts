// The flags of an items table. The log has some of the same, so for the table those start with `--items-`.

import { basename } from 'node:path';
import { type Command, Option } from 'commander';
import { tableOptionsSchema } from '../../../lib/input/table/options.js';
import type { ItemsFile } from '../../../lib/plan/join/items-table.js';
import { parseSweep } from '../../../lib/study/spec.js';
import { InputError } from '../../../lib/vocabulary/errors.js';
import { readInputFile } from '../../files/input-files.js';
import { addMissingOptions, markName } from '../../files/table-options.js';
import { repeated, wholeNumber } from '../../options.js';

const OWN = ['labelColumn', 'column', 'timeUnit', 'hoursPerDay', 'daysPerWeek'];
const SHARED = ['decimal', 'delimiter', 'encoding', 'sheet', 'headerRow'];

export function addItemsOptions(command: Command): void {
  addMissingOptions(command, 'The items table (each is worked out from the file if left out):', [
    new Option('--label-column <header>', 'the column that names each item'),
    new Option('--column <key=header>', 'the column that gives a key; no header for none (repeatable)').argParser(
      repeated,
    ),
    new Option('--hours-per-day <hours>', 'working hours in a day, for converting units'),
    new Option('--days-per-week <days>', "working days in a week, for converting units (default: the log's)"),
    new Option('--items-decimal <mark>', 'point or comma').argParser(markName),
    new Option('--items-delimiter <mark>', 'comma, semicolon, tab or pipe').argParser(markName),
    new Option('--items-encoding <name>', 'such as windows-1251 or shift_jis'),
    new Option('--items-sheet <name>', 'the sheet of an Excel file, by name or position'),
    new Option('--items-header-row <line>', 'the line that holds the headers').argParser(wholeNumber(1)),
  ]);
}

/** The flags that were given for the table, as the keys of a sweep. */
export function itemsFlagsOf(options: { items?: string }): Record<string, unknown> {
  const given: Record<string, unknown> = options;
  const flags = [
    ...OWN.map((key) => [key, given[key]]),
    ...SHARED.map((key) => [key, given[`items${key[0].toUpperCase()}${key.slice(1)}`]]),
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
