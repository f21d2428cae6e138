import type { Command } from 'commander';
import { optionsOf } from '../../options.js';

export function registerInitCommand(program: Command): void {
  program
    .command('init')
    .description('write a commented scenario and sweep to start from')
    .argument('[folder]', 'where to write them', '.')
    .action(async (folder: string, _flags: unknown, command: Command) => {
      const { runInit } = await import('./action.js');
      await runInit(folder, optionsOf(command));
    });
}
