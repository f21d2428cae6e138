import { type Command, Option } from 'commander';
import type { DiscoverQuery } from '../../../lib/runs/decisions/discovery.js';
import { GOALS } from '../../../lib/study/robust/types.js';
import { finiteNumber, optionsOf, repeated, wholeNumber } from '../../options.js';
import type { RobustFlags } from './robust.js';

const ID = 'a sweep: its ID, the start of its ID, or "latest"';

export function registerDecisionCommands(program: Command): void {
  program
    .command('discover')
    .description('find the ranges of the inputs in which a sweep goes wrong')
    .argument('<id>', ID)
    .requiredOption(
      '--where <condition>',
      "mark the scenarios that meet it, such as 'fillRate<0.9'; may be repeated",
      repeated,
    )
    .option('--peel <share>', 'the share of the box that one step peels off (default: 0.05)', finiteNumber)
    .option('--box <step>', 'take this box of the path, and not the best', wholeNumber(0))
    .option('--inputs <names>', 'the columns that the box may limit (default: the varied keys)', repeated)
    .action(async (id: string, _flags: unknown, command: Command) => {
      const { runDiscover } = await import('./discover.js');
      await runDiscover(id, optionsOf<DiscoverQuery>(command));
    });

  program
    .command('robust')
    .description('find the one rule that does best over a whole sweep, and which input is worth measuring')
    .argument('<id>', ID)
    .addOption(new Option('--by <regret>', 'which regret to make least (default: mean)').choices(GOALS))
    .option(
      '--samples <count>',
      'price the rule on this many scenarios; with all of them, nothing is sampled',
      wholeNumber(1),
    )
    .option('--output <file>', 'write the rule as JSON, for "evaluate --policy"')
    .action(async (id: string, _flags: unknown, command: Command) => {
      const { runRobust } = await import('./robust.js');
      await runRobust(id, optionsOf<RobustFlags>(command));
    });
}
