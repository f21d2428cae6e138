import { type Command, InvalidArgumentError, Option } from 'commander';
import { addTableOptions, type SweepFileOptions } from '../../files/table-options.js';
import { finiteNumber, optionsOf, wholeNumber } from '../../options.js';
import { positiveNumber, scenarioCommand } from '../solve/register.js';
import type { PolicyFlags } from './policy-flags.js';
import type { SimulateFlags } from './simulate.js';

export function registerAnalysisCommands(program: Command): void {
  withPolicy(scenarioCommand(program, 'evaluate'))
    .description('price a given policy exactly, with its gap to the optimum')
    .action(async (file: string, _flags: unknown, command: Command) => {
      const { runEvaluate } = await import('./evaluate.js');
      await runEvaluate(file, optionsOf<PolicyFlags>(command));
    });

  addTableOptions(program.command('compare'), { regret: false })
    .argument('<file>', 'a scenario, as JSON or YAML, or a table with an item in each row')
    .description('set the optimum beside the best min/max rule, the best base-stock rule and the best constant rate')
    .action(async (file: string, _flags: unknown, command: Command) => {
      const { runCompare } = await import('./compare.js');
      await runCompare(file, optionsOf<SweepFileOptions>(command));
    });

  withPolicy(scenarioCommand(program, 'simulate'))
    .description('simulate the optimal policy, or a given one, with 95% intervals')
    .option('--horizon <time>', 'the length of each path (default: chosen for the scenario)', positiveNumber)
    .option('--paths <count>', 'the number of paths (default: 20; more when discounted)', wholeNumber(1))
    .option('--seed <number>', 'the same seed gives the same paths (default: 1)', wholeNumber(0))
    .option('--output <file>', 'write the first path as CSV, a row for each event')
    .action(async (file: string, _flags: unknown, command: Command) => {
      const { runSimulate } = await import('./simulate.js');
      await runSimulate(file, optionsOf<SimulateFlags>(command));
    });

  withPolicy(scenarioCommand(program, 'steady-state'))
    .description('check stability, and show where the optimal policy, or a given one, spends its time')
    .action(async (file: string, _flags: unknown, command: Command) => {
      const { runSteadyState } = await import('./steady-state.js');
      await runSteadyState(file, optionsOf<PolicyFlags>(command));
    });
}

function withPolicy(command: Command): Command {
  return command
    .addOption(
      new Option('--rate <rate>', 'policy: one constant rate')
        .argParser(finiteNumber)
        .conflicts(['baseStock', 'min', 'max', 'policy']),
    )
    .addOption(
      new Option('--base-stock <level>', 'policy: full rate below this stock, and the lowest rate from there up')
        .argParser(wholeNumber(0))
        .conflicts(['min', 'max', 'policy']),
    )
    .addOption(
      new Option('--min <level>', 'policy: start the line at this stock or less; items owed count as negative stock')
        .argParser(stockLevel)
        .conflicts('policy'),
    )
    .addOption(
      new Option('--max <level>', 'with --min: stop the line at this stock').argParser(stockLevel).conflicts('policy'),
    )
    .option(
      '--full-rate <rate>',
      'with --base-stock or --min: the rate of the running line (default: the highest)',
      finiteNumber,
    )
    .option('--policy <file>', 'policy: a file with rates or thresholds, such as solve --json writes');
}

function stockLevel(text: string): number {
  if (!/^\s*[+-]?\d{1,15}\s*$/.test(text)) throw new InvalidArgumentError('Give a whole number, such as 14 or -3.');
  return Number(text);
}
