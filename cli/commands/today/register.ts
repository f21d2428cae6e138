import { type Command, Option } from 'commander';
import { RULE_FORMATS } from '../../../lib/plan/types.js';
import { addMissingOptions, markName } from '../../files/table-options.js';
import { optionsOf, repeated, wholeNumber } from '../../options.js';
import { warehouseOption } from '../plan/erp-flags.js';

const HELP = `
Example:
  stockrate today latest --stock stock.csv --open open-orders.csv --output orders.xlsx

The stock file has the item, its location if any, and onHand. The open orders have the item, its location, quantity
and due. Both are also read as Odoo, ERPNext and Shopify export them.`;

export function addOrderFileOptions(command: Command): void {
  addMissingOptions(command, 'The orders as a file:', [
    new Option('--format <format>', 'default: xlsx for an output file that ends so, or else csv').choices(RULE_FORMATS),
    new Option('-o, --output <file>', 'write them to this file; one that ends in .xlsx is a workbook'),
    new Option('--only <action>', 'write only what is bought, or only what is made').choices(['buy', 'make']),
    warehouseOption(),
    new Option('--supplier <name>', 'for Odoo: the vendor of the bought items that have no supplier'),
    new Option('--company <name>', 'for ERPNext (default: that of whoever imports the file)'),
    new Option('--unit <name>', 'what the stock is counted in, where its file does not say (default: Units, or Nos)'),
  ]);
}

export function registerTodayCommand(program: Command): void {
  const today = program
    .command('today')
    .description('say what to buy or make today, from a plan, the stock and the open orders')
    .argument('<id>', 'a finished plan: its ID, the start of its ID, or "latest"')
    .requiredOption('--stock <file>', 'the stock on hand, as CSV or Excel')
    .option('--open <file>', 'the purchase and manufacturing orders that are still to come')
    .option('--date <date>', 'the day of review, such as 2027-01-04 (default: today)')
    .option('--all', 'list every order and remark, not only the most urgent')
    .addHelpText('after', HELP);
  addOrderFileOptions(today);
  addMissingOptions(today, 'The two files (each is worked out from the file if left out):', [
    new Option('--stock-column <role=header>', 'a column of the stock, as in onHand=Bestand (repeatable)').argParser(
      repeated,
    ),
    new Option('--open-column <role=header>', 'a column of the open orders, as in due=Termin (repeatable)').argParser(
      repeated,
    ),
    new Option('--count-drafts', 'count drafts and requests for quotation as on order'),
    new Option('--date-order <order>', 'dmy, mdy or ymd, where 01/02/2027 could be read either way'),
    new Option('--decimal <mark>', 'point or comma, where 1,234 could be read either way').argParser(markName),
    new Option('--delimiter <mark>', 'comma, semicolon, tab or pipe').argParser(markName),
    new Option('--encoding <name>', 'such as windows-1251 or shift_jis'),
    new Option('--sheet <name>', 'the sheet of an Excel file, by name or position'),
    new Option('--header-row <line>', 'the line that holds the headers').argParser(wholeNumber(1)),
  ]);
  today.action(async (id, _, command) => (await import('./action.js')).runToday(id, optionsOf(command)));
}
