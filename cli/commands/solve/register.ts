import { type Command, InvalidArgumentError, Option } from 'commander';
import type { StatePair } from '../../../lib/queue/solver/iteration/trace.js';
import { METHODS } from '../../../lib/queue/solver/methods.js';
import { finiteNumber, optionsOf, repeated, wholeNumber } from '../../options.js';
import type { SolveFlags } from './action.js';

export function registerSolveCommand(program: Command): void {
  scenarioCommand(program, 'solve')
    .description('find the best production rate in every state of one scenario')
    .addOption(new Option('--method <name>', 'how to solve; policy iteration by default').choices(METHODS))
    .option('--epsilon <number>', 'value iteration: stop once no value moves by this much in a step', positiveNumber)
    .option('--max-iterations <count>', 'give up after this many steps', wholeNumber(1))
    .option('--trace', 'show the cost at each step')
    .option('--trace-state <orders,stock>', 'trace the value of this state too; may be repeated', statePairs)
    .action(async (file: string, _flags: unknown, command: Command) => {
      const { runSolve } = await import('./action.js');
      await runSolve(file, optionsOf<SolveFlags>(command));
    });
}

/** A command that works on one scenario file. */
export function scenarioCommand(program: Command, name: string): Command {
  return program
    .command(name)
    .argument('<file>', 'a scenario, as JSON or YAML')
    .option('--set <key=value>', 'change a key of the scenario; may be repeated', repeated);
}

export function positiveNumber(text: string): number {
  if (finiteNumber(text) <= 0) throw new InvalidArgumentError('Give a number above 0.');
  return Number(text);
}

function statePairs(text: string, earlier: StatePair[] = []): StatePair[] {
  const match = /^\s*\(?\s*(\d{1,9})\s*,\s*(\d{1,9})\s*\)?\s*$/.exec(text);
  if (!match) throw new InvalidArgumentError('Give the orders waiting and the stock, such as 2,1.');
  return [...earlier, [Number(match[1]), Number(match[2])]];
}
