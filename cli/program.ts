import { Command, CommanderError } from 'commander';
import manifest from '../package.json' with { type: 'json' };
import { DEFAULT_STORE } from './options.js';
import { EXIT_BAD_INPUT, handleOutputErrors, reportFailure } from './terminal/failure.js';

/** Reads the command line, and runs one of the commands that `registers` describe. */
export function runProgram(...registers: ((program: Command) => void)[]): void {
  const program = new Command('stockrate')
    .description('What to make or buy, when and how much, and how far to trust that advice.')
    .version(manifest.version)
    .option('--json', 'print one JSON document')
    .option('--store <dir>', 'the local store', DEFAULT_STORE)
    .option('--remote <url>', 'send the command to a deployed API')
    .configureHelp({ showGlobalOptions: true })
    .hook('preAction', async (_, command) => {
      if (command.opts().output !== undefined) await (await import('./files/output-file.js')).checkOutputFile(command);
    })
    .exitOverride();
  for (const register of registers) register(program);

  handleOutputErrors();
  process.on('uncaughtException', (error) => process.exit(reportFailure(error)));
  program.parseAsync().catch((error) => {
    if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : EXIT_BAD_INPUT;
    else process.exitCode = reportFailure(error);
  });
}
