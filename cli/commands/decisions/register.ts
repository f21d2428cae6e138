import type { Command } from 'commander';
import type { DiscoverQuery } from '../../../lib/sweep/decisions/discovery.js';
import { finiteNumber, optionsOf, repeated, wholeNumber } from '../../options.js';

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
}
