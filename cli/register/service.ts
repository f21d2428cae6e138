import type { Command } from 'commander';
import { DEFAULT_MIN_SAVING } from '../../lib/schedule/kinds.js';
import {
  addItemsFlags,
  addLogFlags,
  addOrderFileFlags,
  addRuleFileFlags,
  addTableFlags,
  exportFlags,
} from './file-flags.js';
import { flag, lazily, onStore, scenarioCap, subcommand, wholeNumber, workerCount } from './parts.js';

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

export function registerService(program: Command): void {
  subcommand(program, 'serve', 'serve the dashboard and the API on 127.0.0.1, and run the schedules')
    .option(
      '--port <port>',
      '0 picks a free one (default: 4747, or a free one if that is taken)',
      wholeNumber(0, 65535),
    )
    .option('--workers <count>', 'threads for sweeps (default: one for each core)', workerCount)
    .addOption(scenarioCap('refuse larger sweeps on the local store'))
    .action(lazily(() => import('../commands/serve/serve.js'), 'serve'));

  const schedule = program.command('schedule').description('solve again on a timetable, and see what changed');
  const actions = (): Promise<typeof import('../commands/schedule/actions.js')> =>
    import('../commands/schedule/actions.js');
  const create = subcommand(schedule, 'create', 'create a schedule')
    .argument('<name>', 'such as weekly-demand')
    .argument('<file>', 'a sweep file, a CSV or Excel table, a scenario, or an order log')
    .option('--plan', 'the file is an order log, and each run plans its items')
    .option('--items <table>', "the same, with this table of each item's line and costs")
    .option('--stock <file>', 'in a plan: the stock on hand, from which each run gives the orders of its day')
    .option('--open <file>', 'the purchase and manufacturing orders that are still to come');
  for (const option of exportFlags()) create.addOption(option);
  create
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
    .action(onStore(() => import('../commands/schedule/create.js'), 'create'))
    .option(
      '--keep <runs>',
      'keep only this many runs in the history (default: all); their sweeps stay',
      wholeNumber(1),
    );
  addItemsFlags(addLogFlags(addTableFlags(create)));
  subcommand(schedule, 'list', 'list the schedules, with their next and last runs').action(onStore(actions, 'list'));
  subcommand(schedule, 'run', 'run a schedule now, and say which policies moved')
    .argument('<name>')
    .option('--force', 'solve even if neither the input nor the solver has changed')
    .option('--tick <time>', 'the time that this run is for, such as 2027-01-04T06:00:00Z; one time makes one run')
    .option('--workers <count>', 'threads (default: one for each core)', workerCount)
    .action(onStore(actions, 'run'));
  subcommand(schedule, 'history', "list a schedule's runs, newest first, or every change that one run found")
    .argument('<name>')
    .argument('[run]', "a run's ID, or latest")
    .option('--limit <count>', 'the most runs to list', wholeNumber(1), 20)
    .action(onStore(actions, 'history'));
  const weekly = (): Promise<typeof import('../commands/schedule/weekly.js')> =>
    import('../commands/schedule/weekly.js');
  const rules = subcommand(schedule, 'rules', "write a plan's rules in force, or only those that changed")
    .argument('<name>')
    .argument('[run]', "a run's ID (default: the last that succeeded)")
    .option('--changes', 'only the rules that the run changed or added')
    .option('--since <run>', 'only those that changed after this run, such as the last that you imported');
  addRuleFileFlags(rules).action(lazily(weekly, 'rules'));
  const orders = subcommand(schedule, 'orders', "show or write the orders of a plan's newest run")
    .argument('<name>')
    .argument('[run]', "an earlier run's ID")
    .option('--all', 'list every order and remark, not only the most urgent')
    .action(onStore(weekly, 'orders'));
  addOrderFileFlags(orders);
  subcommand(schedule, 'scores', "show how each run's forecast and promise fared, and whether to go on trusting them")
    .argument('<name>')
    .option('--limit <count>', 'the most scores to list', wholeNumber(1), 26)
    .action(onStore(weekly, 'scores'));
  subcommand(schedule, 'delete', 'delete a schedule and its history; its sweeps and inputs stay')
    .argument('<name>')
    .action(onStore(actions, 'remove'));

  registerInputs(program);
  subcommand(program, 'doctor', 'check this installation and its store or, with --remote, a deployed stack').action(
    lazily(() => import('../commands/doctor/action.js'), 'runDoctor'),
  );
}

function registerInputs(program: Command): void {
  const input = program.command('input').description('store the tables, logs and scenarios that schedules read');
  const actions = (): Promise<typeof import('../commands/input/actions.js')> => import('../commands/input/actions.js');
  const put = subcommand(
    input,
    'put',
    "store a file under a name (default: the file's own); a log's demand is added to the stored history",
  )
    .usage('[options] [name] <file>')
    .argument('<file>')
    .argument('[file]')
    .option('--replace', 'a log takes the place of the whole stored history')
    .addOption(flag('--as <kind>', 'what the file is, where no schedule says', ['log', 'file']));
  addLogFlags(put, { hasPeriod: false }).action(lazily(actions, 'put'));
  subcommand(input, 'undo', 'go back to the version of an input before its last change')
    .argument('<name>')
    .action(onStore(actions, 'undo'));
  subcommand(input, 'list', 'list the stored inputs').action(onStore(actions, 'list'));
  subcommand(input, 'get', 'write a stored input to standard output')
    .argument('<name>')
    .action(onStore(actions, 'get'));
  subcommand(input, 'delete', 'delete a stored input').argument('<name>').action(onStore(actions, 'remove'));
}
