import type { Command } from 'commander';
import { optionsOf } from '../../options.js';

export function registerInputCommands(program: Command): void {
  const input = program.command('input').description('store the tables, logs and scenarios that schedules read');
  const actions = (): Promise<typeof import('./actions.js')> => import('./actions.js');
  input
    .command('put')
    .description("store a file, or replace it, under a name (default: the file's own)")
    .usage('[options] [name] <file>')
    .argument('<file>')
    .argument('[file]')
    .action(async (first, second, _, command) =>
      (await actions()).put(second ?? first, second === undefined ? undefined : first, optionsOf(command)),
    );
  input
    .command('list')
    .description('list the stored inputs')
    .action(async (_, command) => (await actions()).list(optionsOf(command)));
  input
    .command('get')
    .description('write a stored input to standard output')
    .argument('<name>')
    .action(async (name, _, command) => (await actions()).get(name, optionsOf(command)));
  input
    .command('delete')
    .description('delete a stored input')
    .argument('<name>')
    .action(async (name, _, command) => (await actions()).remove(name, optionsOf(command)));
}
