import { type Command, Option } from 'commander';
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

  scenarioCommand(program, 'compare')
    .description('set the optimum beside the best base-stock rule and the best constant rate')
    .action(async (file: string, _flags: unknown, command: Command) => {
      const { runCompare } = await import('./compare.js');
      await runCompare(file, optionsOf<{ set?: string[] }>(command));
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
        .conflicts(['baseStock', 'policy']),
    )
    .addOption(
      new Option('--base-stock <level>', 'policy: full rate below this stock, and the lowest rate from there up')
        .argParser(wholeNumber(0))
        .conflicts('policy'),
    )
    .option('--full-rate <rate>', 'with --base-stock: the rate below the level (default: the highest)', finiteNumber)
    .option('--policy <file>', 'policy: a file with rates or thresholds, such as solve --json writes');
}
