import { type Command, Option } from 'commander';
import { addMissingOptions, markName } from '../../files/table-options.js';
import { wholeNumber } from '../../options.js';

export function inStockOption(): Option {
  return new Option('--in-stock <file>', "true or false in the log's shape; demand while out of stock is not known");
}

/** Adds the flags that make up `LogOptions`. */
export function addLogOptions(command: Command, { hasPeriod = true } = {}): Command {
  const forLogs = [
    new Option('--date-column <header>', "the order's date"),
    new Option('--item-column <header>', "the item's code or name; none for a log of one item"),
    new Option('--location-column <header>', 'the store or warehouse; none adds them up'),
    new Option('--quantity-column <header>', 'the quantity; none if each line is one item'),
    new Option('--unit-column <header>', 'the unit of measure; none takes each quantity as it stands'),
    new Option('--order-column <header>', "the order's number; none if each line is one order"),
    new Option('--time-column <header>', 'the time of day'),
    new Option('--customer-column <header>', 'the customer, which ties a cancellation to its order'),
    new Option('--description-column <header>', "the item's description"),
    new Option('--price-column <header>', 'the unit price'),
    new Option('--status-column <header>', 'the status that marks a cancelled order'),
    new Option(
      '--count <header=values>',
      'the statuses or types that are demand, as "Status=Open,Shipped"; may be repeated',
    ).argParser((value, earlier: string[] = []) => [...earlier, value]),
    new Option('--date-order <order>', 'dmy, mdy or ymd, where 01/02/2027 could be read either way'),
    new Option('--working-days <days>', 'the working week, such as mon-fri or mon-sun'),
    new Option('--keep-fees', 'count what looks like postage, fees or stock adjustments as demand'),
    new Option('--decimal <mark>', 'point or comma, where 1,234 could be read either way').argParser(markName),
    new Option('--delimiter <mark>', 'comma, semicolon, tab or pipe').argParser(markName),
    new Option('--encoding <name>', 'such as windows-1251 or shift_jis'),
    new Option('--sheet <name>', 'the sheet of an Excel file, by name or position'),
    new Option('--header-row <line>', 'the line that holds the headers').argParser(wholeNumber(1)),
  ];
  if (hasPeriod)
    command
      .option('--since <date>', 'use only the lines from this day on, as in 2027-01-31')
      .option('--before <date>', 'use only the lines before this day');
  addMissingOptions(command, 'The log (each is worked out from the file if left out):', forLogs);
  return command;
}
