import type { Command } from 'commander';
import {
  addItemsFlags,
  addLogFlags,
  addOrderFileFlags,
  addRuleFileFlags,
  dateOrderFlag,
  exportFlags,
  notationFlags,
} from './file-flags.js';
import { addGroup, lazily, repeated, subcommand, wholeNumber, workerCount } from './parts.js';

const LOG = 'the order log: CSV, gzipped CSV or Excel';
const PLAN_HELP = `
Examples:
  stockrate plan orders.csv --items items.xlsx --backtest 2027-07-01
  stockrate plan orders.csv --set maxRate=500 --set holdingCost=0.01 --set setupCost=40 --set minFillRate=0.95

Rates, times and costs are per working day, unless a column's header states another unit.`;

const TODAY_HELP = `
Example:
  stockrate today latest --stock stock.csv --open open-orders.csv --output orders.xlsx

The stock file has the item, its location if any, and onHand. The open orders have the item, its location, quantity
and due. Both are also read as Odoo, ERPNext and Shopify export them.`;

export function registerPlans(program: Command): void {
  const plan = subcommand(program, 'plan', 'find a min/max rule for each item of an export of order lines')
    .argument('<log>', LOG)
    .option('--items <table>', "a CSV or Excel table of each item's supply and costs; only its items are planned")
    .option('--base <file>', 'the scenario that supplies the keys that the table leaves out')
    .option('--set <key=value>', 'a value for the items whose row leaves the key out (repeatable)', repeated)
    .option('--override <key=value>', "a value for every item, in place of the table's (repeatable)", repeated)
    .option('--scale <key=factor>', "multiply every item's value of a key, or its demand (repeatable)", repeated)
    .option('--overall-fill <share>', 'fill this share of all items ordered, such as 0.95, at the least cost')
    .option('--stock-budget <amount>', 'fill as much as a mean stock of this value, at unitCost, allows')
    .option('--backtest <date>', 'fit the orders before this day, and replay the rest under the rules')
    .option(
      '--replan-every <days>',
      'working days between the plans of a back-test; 0 plans once (default: four weeks)',
      wholeNumber(0),
    )
    .option('--all', 'list every item and every note, not only the costliest')
    .option('--dry-run', 'only say how many items, about how long, and about how many dollars on AWS')
    .option('--workers <count>', 'threads for a local run (default: one for each core)', workerCount)
    .option('--detach', 'with --remote: return once the plan has started')
    .addHelpText('after', PLAN_HELP);
  addItemsFlags(addLogFlags(plan)).action(lazily(() => import('../commands/plan/action.js'), 'runPlan'));

  const rules = subcommand(
    program,
    'rules',
    "write a plan's or a table's min/max rules, for a spreadsheet or an ERP",
  ).argument('<id>', 'a plan or a table: its ID, the start of its ID, or "latest"');
  addRuleFileFlags(rules).action(lazily(() => import('../commands/plan/rules.js'), 'runRules'));

  const today = subcommand(
    program,
    'today',
    'say what to buy or make today, from a plan, the stock and the open orders',
  )
    .argument('<id>', 'a finished plan: its ID, the start of its ID, or "latest"')
    .requiredOption('--stock <file>', 'the stock on hand, as CSV or Excel')
    .option('--open <file>', 'the purchase and manufacturing orders that are still to come')
    .option('--date <date>', 'the day of review, such as 2027-01-04 (default: today)')
    .option('--all', 'list every order and remark, not only the most urgent')
    .addHelpText('after', TODAY_HELP);
  addOrderFileFlags(today);
  const reading = [...exportFlags(), dateOrderFlag(), ...notationFlags()];
  addGroup(today, 'The two files (each is worked out from the file if left out):', reading);
  today.action(lazily(() => import('../commands/today/action.js'), 'runToday'));

  const forecast = subcommand(
    program,
    'forecast',
    "forecast each item's demand, and score the forecast on the log's own past",
  )
    .argument('<log>', LOG)
    .option('--items <table>', 'a table with any of group, forecast and discontinued; only its items are listed')
    .option(
      '--horizon <steps>',
      "how many of the log's days, weeks or months (default: 4 weeks, 13 or 6)",
      wholeNumber(1),
    )
    .option('--quantiles <shares>', 'the quantiles to give (default: 0.5,0.9)', sharesIn)
    .option('-o, --output <file>', 'write a row for each item and step, as .csv or .xlsx')
    .option('--all', 'list every item, not only the best sellers');
  addItemsFlags(addLogFlags(forecast)).action(lazily(() => import('../commands/forecast/action.js'), 'runForecast'));

  fitCommand(program).action(lazily(() => import('../commands/fit/action.js'), 'runFit'));
}

export function fitCommand(program: Command): Command {
  const fit = subcommand(program, 'fit', "work out each item's demand from an export of order lines")
    .argument('<log>', LOG)
    .option('-o, --output <file>', 'write the items as a CSV table of scenarios, which sweep reads')
    .option('--all', 'list every item and every note, not only those of the best sellers');
  return addLogFlags(fit);
}

function sharesIn(text: string): number[] {
  return (text.match(/[^,;\s]+/g) ?? []).map(Number);
}
