import type { Command } from 'commander';
import { DEFAULT_MIN_SAVING } from '../../../lib/schedule/records.js';
import { addTableOptions } from '../../files/table-options.js';
import { optionsOf, repeated, wholeNumber } from '../../options.js';
import { addLogOptions, inStockOption } from '../fit/log-options.js';
import { addRuleFileOptions } from '../plan/erp-flags.js';
import { addItemsOptions } from '../plan/items-flags.js';
import { addOrderFileOptions } from '../today/register.js';

const CREATE_HELP = `
Examples:
  stockrate schedule create weekly demand.csv --base plant.yaml --cron "0 6 * * MON" --time-zone Europe/Berlin
  stockrate schedule create rules orders.csv --items items.xlsx --stock stock.csv --open open.csv --cron "0 6 * * MON"
  stockrate schedule create nightly study.yaml --input plant.yaml --cron @daily

An order log and its items table take the flags of "stockrate plan": --decimal, --sheet and the like are then
the log's, and those that start with --items- are the table's.

Runs read the stored copy of the input, not your file. Keep it up to date with:
  stockrate input put demand.csv

A cron expression is: minute, hour, day of month, month, day of week. Put it in quotes.
  "30 5 * * MON-FRI"   05:30 on weekdays
  "0 6 1 * *"          06:00 on the first of the month

Schedules run by themselves on AWS (--remote), and here while "stockrate serve" is running.
A system's own cron can call "stockrate schedule run NAME".`;

export function registerScheduleCommands(program: Command): void {
  const schedule = program.command('schedule').description('solve again on a timetable, and see what changed');
  const actions = (): Promise<typeof import('./actions.js')> => import('./actions.js');
  const create = schedule
    .command('create')
    .description('create a schedule')
    .argument('<name>', 'such as weekly-demand')
    .argument('<file>', 'a sweep file, a CSV or Excel table, a scenario, or an order log')
    .option('--plan', 'the file is an order log, and each run plans its items')
    .option('--items <table>', "the same, with this table of each item's line and costs")
    .option('--stock <file>', 'in a plan: the stock on hand, from which each run gives the orders of its day')
    .option('--open <file>', 'the purchase and manufacturing orders that are still to come')
    .option('--stock-column <role=header>', 'a column of the stock, as in onHand=Bestand (repeatable)', repeated)
    .option('--open-column <role=header>', 'a column of the open orders, as in due=Termin (repeatable)', repeated)
    .option('--count-drafts', 'count drafts and requests for quotation as on order')
    .option(
      '--min-saving <amount>',
      `in a plan: keep a rule until a new one saves this much a day, or this share of its cost (default: ${DEFAULT_MIN_SAVING})`,
    )
    .requiredOption('--cron <expression>', 'when to run, such as "0 6 * * MON"')
    .option('--time-zone <name>', "such as Europe/Berlin (default: this machine's)")
    .option(
      '--input <name-or-file>',
      "what each run reads afresh; a stored input's name shares it (default: the file's own)",
    )
    .option('--replace', 'change the schedule of this name, and update its inputs; its runs stay')
    .addHelpText('after', CREATE_HELP)
    .action(async (name, file, _, command) => (await import('./create.js')).create(name, file, optionsOf(command)));
  create.option(
    '--keep <runs>',
    'keep only this many runs in the history (default: all); their sweeps stay',
    wholeNumber(1),
  );
  addTableOptions(create);
  addLogOptions(create.addOption(inStockOption()));
  addItemsOptions(create);
  schedule
    .command('list')
    .description('list the schedules, with their next and last runs')
    .action(async (_, command) => (await actions()).list(optionsOf(command)));
  schedule
    .command('run')
    .description('run a schedule now, and say which policies moved')
    .argument('<name>')
    .option('--force', 'solve even if neither the input nor the solver has changed')
    .option('--tick <time>', 'the time that this run is for, such as 2027-01-04T06:00:00Z; one time makes one run')
    .option('--workers <count>', 'threads (default: one for each core)', wholeNumber(1, 256))
    .action(async (name, _, command) => (await actions()).run(name, optionsOf(command)));
  schedule
    .command('history')
    .description("list a schedule's runs, newest first, or every change that one run found")
    .argument('<name>')
    .argument('[run]', "a run's ID, or latest")
    .option('--limit <count>', 'the most runs to list', wholeNumber(1), 20)
    .action(async (name, run, _, command) => {
      const { history, showRun } = await actions();
      await (run === undefined ? history(name, optionsOf(command)) : showRun(name, run, optionsOf(command)));
    });
  const weekly = (): Promise<typeof import('./weekly.js')> => import('./weekly.js');
  const rules = schedule
    .command('rules')
    .description("write a plan's rules in force, or only those that changed")
    .argument('<name>')
    .argument('[run]', "a run's ID (default: the last that succeeded)")
    .option('--changes', 'only the rules that the run changed or added')
    .option('--since <run>', 'only those that changed after this run, such as the last that you imported');
  addRuleFileOptions(rules).action(async (name, run, _, command) =>
    (await weekly()).rules(name, run, optionsOf(command)),
  );
  const orders = schedule
    .command('orders')
    .description("show or write the orders of a plan's newest run")
    .argument('<name>')
    .argument('[run]', "an earlier run's ID")
    .option('--all', 'list every order and remark, not only the most urgent')
    .action(async (name, run, _, command) => (await weekly()).orders(name, run, optionsOf(command)));
  addOrderFileOptions(orders);
  schedule
    .command('scores')
    .description("show how each run's forecast and promise fared, and whether to go on trusting them")
    .argument('<name>')
    .option('--limit <count>', 'the most scores to list', wholeNumber(1), 26)
    .action(async (name, _, command) => (await weekly()).scores(name, optionsOf(command)));
  schedule
    .command('delete')
    .description('delete a schedule and its history; its sweeps and inputs stay')
    .argument('<name>')
    .action(async (name, _, command) => (await actions()).remove(name, optionsOf(command)));
}
