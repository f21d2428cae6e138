import { type Command, InvalidArgumentError } from 'commander';
import type { StatePair } from '../../lib/queue/solver/iteration/trace.js';
import { METHODS } from '../../lib/queue/solver/methods.js';
import { addTableFlags } from './file-flags.js';
import { finiteNumber, flag, lazily, repeated, subcommand, wholeNumber } from './parts.js';

export function registerScenarios(program: Command): void {
  subcommand(program, 'init', 'write a commented scenario and sweep to start from')
    .argument('[folder]', 'where to write them', '.')
    .action(lazily(() => import('../commands/init/action.js'), 'runInit'));

  solveCommand(program).action(lazily(() => import('../commands/solve/action.js'), 'runSolve'));

  withPolicy(scenarioCommand(program, 'evaluate'))
    .description('price a given policy exactly, with its gap to the optimum')
    .action(lazily(() => import('../commands/analysis/evaluate.js'), 'runEvaluate'));

  addTableFlags(program.command('compare'), { regret: false })
    .argument('<file>', 'a scenario, as JSON or YAML, or a table with an item in each row')
    .description('set the optimum beside the best min/max rule, the best base-stock rule and the best constant rate')
    .action(lazily(() => import('../commands/analysis/compare.js'), 'runCompare'));

  withPolicy(scenarioCommand(program, 'simulate'))
    .description('simulate the optimal policy, or a given one, with 95% intervals')
    .option('--horizon <time>', 'the length of each path (default: chosen for the scenario)', positiveNumber)
    .option('--paths <count>', 'the number of paths (default: 20; more when discounted)', wholeNumber(1))
    .option('--seed <number>', 'the same seed gives the same paths (default: 1)', wholeNumber(0))
    .option('--output <file>', 'write the first path as CSV, a row for each event')
    .action(lazily(() => import('../commands/analysis/simulate.js'), 'runSimulate'));

  withPolicy(scenarioCommand(program, 'steady-state'))
    .description('check stability, and show where the optimal policy, or a given one, spends its time')
    .action(lazily(() => import('../commands/analysis/steady-state.js'), 'runSteadyState'));
}

export function solveCommand(program: Command): Command {
  return scenarioCommand(program, 'solve')
    .description('find the best production rate in every state of one scenario')
    .addOption(flag('--method <name>', 'how to solve; policy iteration by default', METHODS))
    .option('--epsilon <number>', 'value iteration: stop once no value moves by this much in a step', positiveNumber)
    .option('--max-iterations <count>', 'give up after this many steps', wholeNumber(1))
    .option('--trace', 'show the cost at each step')
    .option('--trace-state <orders,stock>', 'trace the value of this state too; may be repeated', statePairs);
}

/** A command that works on one scenario file. */
function scenarioCommand(program: Command, name: string): Command {
  return program
    .command(name)
    .argument('<file>', 'a scenario, as JSON or YAML')
    .option('--set <key=value>', 'change a key of the scenario; may be repeated', repeated);
}

function positiveNumber(text: string): number {
  if (finiteNumber(text) <= 0) throw new InvalidArgumentError('Give a number above 0.');
  return Number(text);
}

function statePairs(text: string, earlier: StatePair[] = []): StatePair[] {
  const match = /^\s*\(?\s*(\d{1,9})\s*,\s*(\d{1,9})\s*\)?\s*$/.exec(text);
  if (!match) throw new InvalidArgumentError('Give the orders waiting and the stock, such as 2,1.');
  return [...earlier, [Number(match[1]), Number(match[2])]];
}

function withPolicy(command: Command): Command {
  const baseStock = 'policy: full rate below this stock, and the lowest rate from there up';
  const min = 'policy: start the line at this stock or less; items owed count as negative stock';
  const fullRate = 'with --base-stock or --min: the rate of the running line (default: the highest)';
  const others = ['min', 'max', 'policy'];
  return command
    .addOption(flag('--rate <rate>', 'policy: one constant rate', finiteNumber).conflicts(['baseStock', ...others]))
    .addOption(flag('--base-stock <level>', baseStock, wholeNumber(0)).conflicts(others))
    .addOption(flag('--min <level>', min, stockLevel).conflicts('policy'))
    .addOption(flag('--max <level>', 'with --min: stop the line at this stock', stockLevel).conflicts('policy'))
    .option('--full-rate <rate>', fullRate, finiteNumber)
    .option('--policy <file>', 'policy: a file with rates or thresholds, such as solve --json writes');
}

function stockLevel(text: string): number {
  if (!/^\s*[+-]?\d{1,15}\s*$/.test(text)) throw new InvalidArgumentError('Give a whole number, such as 14 or -3.');
  return Number(text);
}
