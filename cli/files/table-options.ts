import { type Command, Option } from 'commander';
import type { TableOptions } from '../../lib/input/table/options.js';
import { repeated, wholeNumber } from '../options.js';
import type { SettingFlags } from './settings.js';

/** What the flags add to a sweep file or a table. A flag overrides the sweep file's key of the same name. */
export interface SweepFileOptions extends Omit<TableOptions, 'column'>, SettingFlags {
  /** Each is KEY=HEADER. */
  column?: string[];
  base?: string;
  regret?: boolean;
}

const MARKS: Record<string, string> = { '.': 'point', dot: 'point', ',': 'comma', ';': 'semicolon', '|': 'pipe' };

/** Lets the sign stand for its name. The sweep's schema judges the result. */
export function markName(text: string): string {
  if (text === '\t' || text === '\\t') return 'tab';
  return Object.hasOwn(MARKS, text) ? MARKS[text] : text;
}

/** Adds the options that `readSweepFile` takes. */
export function addTableOptions(command: Command, { regret = true } = {}): Command {
  const forTables = [
    new Option('--decimal <mark>', 'point or comma, where 1,234 could be read either way').argParser(markName),
    new Option('--delimiter <mark>', 'comma, semicolon, tab or pipe').argParser(markName),
    new Option('--encoding <name>', 'such as windows-1251 or shift_jis'),
    new Option('--sheet <name>', 'the sheet of an Excel file, by name or position'),
    new Option('--header-row <line>', 'the line that holds the headers').argParser(wholeNumber(1)),
    new Option('--label-column <header>', 'the column that names each row'),
    new Option('--column <key=header>', 'the column that gives a key; no header for none (repeatable)').argParser(
      repeated,
    ),
    new Option('--time-unit <unit>', 'hour, day, week, month or year: that of the base, and of the results'),
    new Option('--hours-per-day <hours>', 'working hours in a day, for converting units'),
    new Option('--days-per-week <days>', 'working days in a week, for converting units'),
  ];
  command
    .option('--base <file>', 'the scenario that supplies the keys that the table or the sweep leaves out')
    .option('--set <key=value>', 'change a key of the base (repeatable)', repeated)
    .option('--override <key=value>', "a value for every row, in place of the table's (repeatable)", repeated);
  if (regret) command.option('--regret', "also price the base scenario's policy in every scenario");
  addMissingOptions(command, 'Tables (each is worked out from the file if left out):', forTables);
  return command;
}

/** Lists options under a heading of the help, but for those that the command has already. */
export function addMissingOptions(command: Command, heading: string, options: Option[]): void {
  for (const option of options) {
    if (!command.options.some(({ long }) => long === option.long)) command.addOption(option.helpGroup(heading));
  }
}
