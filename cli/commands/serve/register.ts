import { type Command, Option } from 'commander';
import { optionsOf, wholeNumber } from '../../options.js';

export function registerServeCommand(program: Command): void {
  program
    .command('serve')
    .description('serve the dashboard and the API on 127.0.0.1, and run the schedules')
    .option(
      '--port <port>',
      '0 picks a free one (default: 4747, or a free one if that is taken)',
      wholeNumber(0, 65535),
    )
    .option('--workers <count>', 'threads for sweeps (default: one for each core)', wholeNumber(1, 256))
    .addOption(
      new Option('--max-scenarios <count>', 'refuse larger sweeps on the local store')
        .env('STOCKRATE_MAX_SCENARIOS')
        .argParser(wholeNumber(1)),
    )
    .action(async (_, command) => (await import('./serve.js')).serve(optionsOf(command)));
}
