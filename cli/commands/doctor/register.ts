import type { Command } from 'commander';
import { optionsOf } from '../../options.js';

export function registerDoctorCommand(program: Command): void {
  program
    .command('doctor')
    .description('check this installation and its store or, with --remote, a deployed stack')
    .action(async (_, command) => (await import('./action.js')).runDoctor(optionsOf(command)));
}
