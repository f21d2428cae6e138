import { type Command, Option } from 'commander';
import { GOALS } from '../../../lib/study/robust/types.js';
import { optionsOf, repeated } from '../../options.js';

export function registerReportCommand(program: Command): void {
  program
    .command('report')
    .description("write a sweep's finding, pictures and inputs as one page to print or send")
    .argument('<id>', "the sweep's ID, the start of it, or latest")
    .option('-o, --output <file>', 'the HTML file to write (default: report-ID.html)')
    .option('--where <condition>', 'what going wrong means, as for discover; may be repeated', repeated)
    .addOption(new Option('--by <regret>', 'which regret the one rule makes least, as for robust').choices(GOALS))
    .addOption(
      new Option('--no-decisions', 'leave out discover and robust, which can take long').conflicts(['where', 'by']),
    )
    .action(async (id, _, command) => (await import('./action.js')).runReport(id, optionsOf(command)));
}
