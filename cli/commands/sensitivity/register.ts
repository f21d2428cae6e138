import type { Command } from 'commander';
import { optionsOf } from '../../options.js';

export function registerSensitivityCommand(program: Command): void {
  program
    .command('sensitivity')
    .description('rank the inputs of a sweep by how much they matter, and sum up its regret')
    .argument('<id>', 'a sweep: its ID, the start of it, or "latest"')
    .action(async (id: string, _flags: unknown, command: Command) => {
      const { runSensitivity } = await import('./action.js');
      await runSensitivity(id, optionsOf(command));
    });
}
