import type { Command } from 'commander';
import { optionsOf } from '../../options.js';

export function registerStudyCommands(program: Command): void {
  program
    .command('sensitivity')
    .description('rank the inputs of a sweep by how much they matter, and sum up its regret')
    .argument('<id>', 'a sweep: its ID, the start of it, or "latest"')
    .action(async (id: string, _flags: unknown, command: Command) => {
      const { runSensitivity } = await import('./sensitivity.js');
      await runSensitivity(id, optionsOf(command));
    });

  program
    .command('init')
    .description('write a commented scenario and sweep to start from')
    .argument('[folder]', 'where to write them', '.')
    .action(async (folder: string, _flags: unknown, command: Command) => {
      const { runInit } = await import('./init.js');
      await runInit(folder, optionsOf(command));
    });
}
