import { type Command, Option } from 'commander';
import { addTableOptions } from '../../files/table-options.js';
import { optionsOf, repeated, wholeNumber } from '../../options.js';
import type { ResultsFlags } from './results.js';
import type { RunFlags } from './run.js';

const MAX_WORKERS = 256;
const ID = 'a sweep: its ID, the start of its ID, or "latest"';

export function registerSweepCommands(program: Command): void {
  const workers = new Option('--workers <count>', 'threads for a local run (default: one for each core)').argParser(
    wholeNumber(1, MAX_WORKERS),
  );
  const detach = new Option('--detach', 'with --remote: return once the sweep has started');
  const onSweep = (name: string, description: string): Command =>
    program.command(name).description(description).argument('<id>', ID);

  const sweep = program
    .command('sweep')
    .description('solve many scenarios, and store the results')
    .argument('<file>', 'a sweep file (JSON or YAML), or a table with a scenario in each row (CSV or Excel)')
    .option('--dry-run', 'only say how many scenarios, about how long, and about how many dollars on AWS')
    .addOption(workers)
    .addOption(detach)
    .addOption(
      new Option('--max-scenarios <count>', 'refuse a sweep with more scenarios than this (default: 10000000)')
        .env('STOCKRATE_MAX_SCENARIOS')
        .argParser(wholeNumber(1)),
    );
  addTableOptions(sweep).action(async (file: string, _flags: unknown, command: Command) => {
    const { runSweep } = await import('./run.js');
    await runSweep(file, optionsOf<RunFlags>(command));
  });

  program
    .command('list')
    .description('list the sweeps, newest first')
    .option('--limit <count>', 'only the newest few', wholeNumber(1))
    .action(async (_flags: unknown, command: Command) => {
      const { runList } = await import('./manage.js');
      await runList(optionsOf<{ limit?: number }>(command));
    });

  onSweep('status', 'show how far a sweep has come, or what it found').action(
    async (id: string, _flags: unknown, command: Command) => {
      const { runStatus } = await import('./manage.js');
      await runStatus(id, optionsOf(command));
    },
  );

  onSweep('results', "show or export a sweep's rows")
    .addOption(
      new Option('--format <format>', "default: the output file's ending, or else table").choices([
        'table',
        'csv',
        'jsonl',
        'parquet',
      ]),
    )
    .option('--where <condition>', "keep the rows that meet it, such as 'fillRate>=0.95'; may be repeated", repeated)
    .option('--columns <names>', 'only these columns, in this order, such as label,cost,fillRate', repeated)
    .option('--sort <column>', 'sort by a column; put - before it for the largest first')
    .option('--limit <count>', 'stop after this many rows', wholeNumber(0))
    .option('--output <file>', 'write to a file in place of standard output')
    .action(async (id: string, _flags: unknown, command: Command) => {
      const { runResults } = await import('./results.js');
      await runResults(id, optionsOf<ResultsFlags>(command));
    });

  onSweep('policy', "show one scenario's stored policy")
    .argument('[scenario]', "the scenario's index, from 0; anything but a plain index is its label")
    .option('--label <text>', "the scenario's label in its table, even if that looks like an index")
    .option('--index <number>', "the scenario's index, even if that is another's label", wholeNumber(0))
    .action(async (id: string, word: string | undefined, _flags: unknown, command: Command) => {
      const { runPolicy } = await import('./policy.js');
      await runPolicy(id, word, optionsOf<{ label?: string; index?: number }>(command));
    });

  onSweep('case', 'open one case of a what-if to its items, as a plan of its own')
    .argument('<index>', "the case's index, from 0", wholeNumber(0))
    .option('--all', 'list every item and every note, not only the costliest')
    .addOption(workers)
    .addOption(detach)
    .action(async (id: string, index: number, _flags: unknown, command: Command) => {
      const { runSpec } = await import('./run.js');
      await runSpec({ from: { id, case: index } }, optionsOf<RunFlags>(command));
    });

  onSweep('cancel', 'stop a sweep, and keep what it has finished').action(
    async (id: string, _flags: unknown, command: Command) => {
      const { runCancel } = await import('./manage.js');
      await runCancel(id, optionsOf(command));
    },
  );

  onSweep('resume', 'solve whatever a sweep is missing')
    .addOption(workers)
    .addOption(detach)
    .action(async (id: string, _flags: unknown, command: Command) => {
      const { runResume } = await import('./run.js');
      await runResume(id, optionsOf<RunFlags>(command));
    });

  onSweep('delete', 'delete a sweep and its results').action(async (id: string, _flags: unknown, command: Command) => {
    const { runDelete } = await import('./manage.js');
    await runDelete(id, optionsOf(command));
  });
}
