import type { Command } from 'commander';
import { optionsOf } from '../../options.js';

export function registerReportCommand(program: Command): void {
  program
    .command('report')
    .description("write a sweep's finding, pictures and inputs as one page to print or send")
    .argument('<id>', "the sweep's ID, the start of it, or latest")
    .option('-o, --output <file>', 'the HTML file to write (default: report-ID.html)')
    .action(async (id, _, command) => (await import('./action.js')).report(id, optionsOf(command)));
}
