import type { Command } from 'commander';
import { optionsOf, repeated, wholeNumber } from '../../options.js';
import { addLogOptions, inStockOption } from '../fit/log-options.js';
import { addRuleFileOptions } from './erp-flags.js';
import { addItemsOptions } from './items-flags.js';

const PLAN_HELP = `
Examples:
  stockrate plan orders.csv --items items.xlsx --backtest 2027-07-01
  stockrate plan orders.csv --set maxRate=500 --set holdingCost=0.01 --set setupCost=40 --set minFillRate=0.95

Rates, times and costs are per working day, unless a column's header states another unit.`;

export function registerPlanCommands(program: Command): void {
  const plan = program
    .command('plan')
    .description('find a min/max rule for each item of an export of order lines')
    .argument('<log>', 'the order log: CSV, gzipped CSV or Excel')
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
    .option('--workers <count>', 'threads for a local run (default: one for each core)', wholeNumber(1, 256))
    .option('--detach', 'with --remote: return once the plan has started')
    .addHelpText('after', PLAN_HELP);
  addLogOptions(plan.addOption(inStockOption()));
  addItemsOptions(plan);
  plan.action(async (log, _, command) => (await import('./action.js')).runPlan(log, optionsOf(command)));

  const rules = program
    .command('rules')
    .description("write a plan's or a table's min/max rules, for a spreadsheet or an ERP")
    .argument('<id>', 'a plan or a table: its ID, the start of its ID, or "latest"');
  addRuleFileOptions(rules).action(async (id, _, command) =>
    (await import('./rules.js')).runRules(id, optionsOf(command)),
  );
}
