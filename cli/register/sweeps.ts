import type { Command } from 'commander';
import { GOALS } from '../../lib/study/robust/types.js';
import { addTableFlags } from './file-flags.js';
import {
  finiteNumber,
  flag,
  lazily,
  onStore,
  repeated,
  scenarioCap,
  subcommand,
  wholeNumber,
  workerCount,
} from './parts.js';

const ID = 'a sweep: its ID, the start of its ID, or "latest"';

const manage = (): Promise<typeof import('../commands/sweeps/manage.js')> => import('../commands/sweeps/manage.js');
const run = (): Promise<typeof import('../commands/sweeps/run.js')> => import('../commands/sweeps/run.js');

export function registerSweeps(program: Command): void {
  const workers = flag('--workers <count>', 'threads for a local run (default: one for each core)', workerCount);
  const detach = flag('--detach', 'with --remote: return once the sweep has started');
  const formats = ['table', 'csv', 'jsonl', 'parquet'];
  const onSweep = (name: string, description: string): Command =>
    subcommand(program, name, description).argument('<id>', ID);

  const sweep = subcommand(program, 'sweep', 'solve many scenarios, and store the results')
    .argument('<file>', 'a sweep file (JSON or YAML), or a table with a scenario in each row (CSV or Excel)')
    .option('--dry-run', 'only say how many scenarios, about how long, and about how many dollars on AWS')
    .addOption(workers)
    .addOption(detach)
    .addOption(scenarioCap('refuse a sweep with more scenarios than this (default: 10000000)'));
  addTableFlags(sweep).action(lazily(run, 'runSweep'));

  subcommand(program, 'list', 'list the sweeps, newest first')
    .option('--limit <count>', 'only the newest few', wholeNumber(1))
    .action(onStore(manage, 'runList'));

  onSweep('status', 'show how far a sweep has come, or what it found').action(onStore(manage, 'runStatus'));

  onSweep('results', "show or export a sweep's rows")
    .addOption(flag('--format <format>', "default: the output file's ending, or else table", formats))
    .option('--where <condition>', "keep the rows that meet it, such as 'fillRate>=0.95'; may be repeated", repeated)
    .option('--columns <names>', 'only these columns, in this order, such as label,cost,fillRate', repeated)
    .option('--sort <column>', 'sort by a column; put - before it for the largest first')
    .option('--limit <count>', 'stop after this many rows', wholeNumber(0))
    .option('--output <file>', 'write to a file in place of standard output')
    .action(lazily(() => import('../commands/sweeps/results.js'), 'runResults'));

  onSweep('policy', "show one scenario's stored policy")
    .argument('[scenario]', "the scenario's index, from 0; anything but a plain index is its label")
    .option('--label <text>', "the scenario's label in its table, even if that looks like an index")
    .option('--index <number>', "the scenario's index, even if that is another's label", wholeNumber(0))
    .action(onStore(() => import('../commands/sweeps/policy.js'), 'runPolicy'));

  onSweep('case', 'open one case of a what-if to its items, as a plan of its own')
    .argument('<index>', "the case's index, from 0", wholeNumber(0))
    .option('--all', 'list every item and every note, not only the costliest')
    .addOption(workers)
    .addOption(detach)
    .action(lazily(run, 'runCase'));

  onSweep('cancel', 'stop a sweep, and keep what it has finished').action(onStore(manage, 'runCancel'));

  onSweep('resume', 'solve whatever a sweep is missing')
    .addOption(workers)
    .addOption(detach)
    .action(lazily(run, 'runResume'));

  onSweep('delete', 'delete a sweep and its results').action(onStore(manage, 'runDelete'));

  onSweep('sensitivity', 'rank the inputs of a sweep by how much they matter, and sum up its regret').action(
    onStore(() => import('../commands/sensitivity/action.js'), 'runSensitivity'),
  );

  onSweep('discover', 'find the ranges of the inputs in which a sweep goes wrong')
    .requiredOption(
      '--where <condition>',
      "mark the scenarios that meet it, such as 'fillRate<0.9'; may be repeated",
      repeated,
    )
    .option('--peel <share>', 'the share of the box that one step peels off (default: 0.05)', finiteNumber)
    .option('--box <step>', 'take this box of the path, and not the best', wholeNumber(0))
    .option('--inputs <names>', 'the columns that the box may limit (default: the varied keys)', repeated)
    .action(onStore(() => import('../commands/decisions/discover.js'), 'runDiscover'));

  onSweep('robust', 'find the one rule that does best over a whole sweep, and which input is worth measuring')
    .addOption(flag('--by <regret>', 'which regret to make least (default: mean)', GOALS))
    .option(
      '--samples <count>',
      'price the rule on this many scenarios; with all of them, nothing is sampled',
      wholeNumber(1),
    )
    .option('--output <file>', 'write the rule as JSON, for "evaluate --policy"')
    .action(lazily(() => import('../commands/decisions/robust.js'), 'runRobust'));

  onSweep('report', "write a sweep's finding, pictures and inputs as one page to print or send")
    .option('-o, --output <file>', 'the HTML file to write (default: report-ID.html)')
    .option('--where <condition>', 'what going wrong means, as for discover; may be repeated', repeated)
    .addOption(flag('--by <regret>', 'which regret the one rule makes least, as for robust', GOALS))
    .addOption(flag('--no-decisions', 'leave out discover and robust, which can take long').conflicts(['where', 'by']))
    .action(onStore(() => import('../commands/report/action.js'), 'runReport'));
}
