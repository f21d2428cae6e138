// The flags that say how to read a file, or to write one. Several commands share each group.

import type { Command, Option } from 'commander';
import { RULE_FORMATS } from '../../lib/plan/types.js';
import { addGroup, flag, repeated, wholeNumber } from './parts.js';

const MARKS: Record<string, string> = { '.': 'point', dot: 'point', ',': 'comma', ';': 'semicolon', '|': 'pipe' };
const FORMAT = 'default: xlsx for an output file that ends so, or else csv';

/** Lets the sign stand for its name. The sweep's schema judges the result. */
function markName(text: string): string {
  if (text === '\t' || text === '\\t') return 'tab';
  return Object.hasOwn(MARKS, text) ? MARKS[text] : text;
}

/** For any CSV or Excel file. */
export function notationFlags(prefix = ''): Option[] {
  return [
    flag(`--${prefix}decimal <mark>`, 'point or comma, where 1,234 could be read either way', markName),
    flag(`--${prefix}delimiter <mark>`, 'comma, semicolon, tab or pipe', markName),
    flag(`--${prefix}encoding <name>`, 'such as windows-1251 or shift_jis'),
    flag(`--${prefix}sheet <name>`, 'the sheet of an Excel file, by name or position'),
    flag(`--${prefix}header-row <line>`, 'the line that holds the headers', wholeNumber(1)),
  ];
}

export function dateOrderFlag(): Option {
  return flag('--date-order <order>', 'dmy, mdy or ymd, where 01/02/2027 could be read either way');
}

function columnFlags(row: string): Option[] {
  return [
    flag('--label-column <header>', `the column that names each ${row}`),
    flag('--column <key=header>', 'the column that gives a key; no header for none (repeatable)', repeated),
  ];
}

/** The flags that make up `LogOptions`, and the in-stock file. */
export function addLogFlags(command: Command, { hasPeriod = true } = {}): Command {
  command.option('--in-stock <file>', "true or false in the log's shape; demand while out of stock is not known");
  if (hasPeriod)
    command
      .option('--since <date>', 'use only the lines from this day on, as in 2027-01-31')
      .option('--before <date>', 'use only the lines before this day');
  return addGroup(command, 'The log (each is worked out from the file if left out):', [
    flag('--date-column <header>', "the order's date"),
    flag('--item-column <header>', "the item's code or name; none for a log of one item"),
    flag('--location-column <header>', 'the store or warehouse; none adds them up'),
    flag('--quantity-column <header>', 'the quantity; none if each line is one item'),
    flag('--unit-column <header>', 'the unit of measure; none takes each quantity as it stands'),
    flag('--order-column <header>', "the order's number; none if each line is one order"),
    flag('--time-column <header>', 'the time of day'),
    flag('--customer-column <header>', 'the customer, which ties a cancellation to its order'),
    flag('--description-column <header>', "the item's description"),
    flag('--price-column <header>', 'the unit price'),
    flag('--status-column <header>', 'the status that marks a cancelled order'),
    flag(
      '--count <header=values>',
      'the statuses or types that are demand, as "Status=Open,Shipped", with a minus before a return; may be repeated',
      repeated,
    ),
    dateOrderFlag(),
    flag('--working-days <days>', 'the working week, such as mon-fri or mon-sun'),
    flag('--keep-fees', 'count what looks like postage, fees or stock adjustments as demand'),
    ...notationFlags(),
  ]);
}

/** The log has some of the same flags, so for the items table those start with `--items-`. */
export function addItemsFlags(command: Command): Command {
  return addGroup(command, 'The items table (each is worked out from the file if left out):', [
    ...columnFlags('item'),
    flag('--hours-per-day <hours>', 'working hours in a day, for converting units'),
    flag('--days-per-week <days>', "working days in a week, for converting units (default: the log's)"),
    ...notationFlags('items-'),
  ]);
}

/** The flags that `readSweepFile` takes. */
export function addTableFlags(command: Command, { regret = true } = {}): Command {
  command
    .option('--base <file>', 'the scenario that supplies the keys that the table or the sweep leaves out')
    .option('--set <key=value>', 'change a key of the base (repeatable)', repeated)
    .option('--override <key=value>', "a value for every row, in place of the table's (repeatable)", repeated);
  if (regret) command.option('--regret', "also price the base scenario's policy in every scenario");
  return addGroup(command, 'Tables (each is worked out from the file if left out):', [
    ...notationFlags(),
    ...columnFlags('row'),
    flag('--time-unit <unit>', 'hour, day, week, month or year: that of the base, and of the results'),
    flag('--hours-per-day <hours>', 'working hours in a day, for converting units'),
    flag('--days-per-week <days>', 'working days in a week, for converting units'),
  ]);
}

/** For the stock and the open orders. */
export function exportFlags(): Option[] {
  return [
    flag('--stock-column <role=header>', 'a column of the stock, as in onHand=Bestand (repeatable)', repeated),
    flag('--open-column <role=header>', 'a column of the open orders, as in due=Termin (repeatable)', repeated),
    flag('--count-drafts', 'count drafts and requests for quotation as on order'),
  ];
}

function warehouseFlag(): Option {
  const help =
    "the ERP's name for the warehouse; with several locations, LOCATION=NAME for each that it calls otherwise (repeatable)";
  return flag('--warehouse <name>', help, (text, earlier?: string) =>
    earlier && text.includes('=') ? `${earlier};${text}` : text,
  );
}

export function addRuleFileFlags(command: Command): Command {
  const multiples = 'for Odoo: write multiples as units such as "Pack of 12" (19), or as numbers (18 and before)';
  const keep = "for ERPNext: its export of the Items' reorder levels, so that other warehouses keep theirs";
  return command
    .addOption(flag('--format <format>', FORMAT, RULE_FORMATS))
    .option('-o, --output <file>', 'write to a file in place of standard output; one that ends in .xlsx is a workbook')
    .addOption(warehouseFlag())
    .addOption(flag('--multiples <form>', multiples, ['pack', 'number']))
    .option('--keep <file>', keep);
}

export function addOrderFileFlags(command: Command): Command {
  return addGroup(command, 'The orders as a file:', [
    flag('--format <format>', FORMAT, RULE_FORMATS),
    flag('-o, --output <file>', 'write them to this file; one that ends in .xlsx is a workbook'),
    flag('--only <action>', 'write only what is bought, or only what is made', ['buy', 'make']),
    warehouseFlag(),
    flag('--supplier <name>', 'for Odoo: the vendor of the bought items that have no supplier'),
    flag('--company <name>', 'for ERPNext (default: that of whoever imports the file)'),
    flag('--unit <name>', 'what the stock is counted in, where its file does not say (default: Units, or Nos)'),
  ]);
}
