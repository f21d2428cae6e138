import { type Command, Option } from 'commander';
import { optionsOf } from '../../options.js';
import { addLogOptions, inStockOption } from '../fit/log-options.js';

export function registerInputCommands(program: Command): void {
  const input = program.command('input').description('store the tables, logs and scenarios that schedules read');
  const actions = (): Promise<typeof import('./actions.js')> => import('./actions.js');
  const put = input
    .command('put')
    .description("store a file under a name (default: the file's own); a log's demand is added to the stored history")
    .usage('[options] [name] <file>')
    .argument('<file>')
    .argument('[file]')
    .option('--replace', 'a log takes the place of the whole stored history')
    .addOption(new Option('--as <kind>', 'what the file is, where no schedule says').choices(['log', 'file']))
    .addOption(inStockOption())
    .action(async (first, second, _, command) =>
      (await actions()).put(second ?? first, second === undefined ? undefined : first, optionsOf(command)),
    );
  addLogOptions(put, { hasPeriod: false });
  input
    .command('undo')
    .description('go back to the version of an input before its last change')
    .argument('<name>')
    .action(async (name, _, command) => (await actions()).undo(name, optionsOf(command)));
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
