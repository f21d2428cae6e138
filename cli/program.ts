import { Command, CommanderError } from 'commander';
import manifest from '../package.json' with { type: 'json' };
import { DEFAULT_STORE } from './options.js';
import { registerPlans } from './register/plans.js';
import { registerScenarios } from './register/scenarios.js';
import { registerService } from './register/service.js';
import { registerSweeps } from './register/sweeps.js';
import { EXIT_BAD_INPUT, handleOutputErrors, reportFailure } from './terminal/failure.js';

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
// These only describe the commands. Each action imports its own code.
for (const register of [registerPlans, registerScenarios, registerSweeps, registerService]) register(program);

handleOutputErrors();
process.on('uncaughtException', (error) => process.exit(reportFailure(error)));
program.parseAsync().catch((error) => {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : EXIT_BAD_INPUT;
  else process.exitCode = reportFailure(error);
});
