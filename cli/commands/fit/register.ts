import type { Command } from 'commander';
import { optionsOf } from '../../options.js';
import { addLogOptions, inStockOption } from './log-options.js';

export function registerFitCommand(program: Command): void {
  const fit = program
    .command('fit')
    .description("work out each item's demand from an export of order lines")
    .argument('<log>', 'the order log: CSV, gzipped CSV or Excel')
    .option('-o, --output <file>', 'write the items as a CSV table of scenarios, which sweep reads')
    .option('--all', 'list every item and every note, not only those of the best sellers')
    .addOption(inStockOption());
  addLogOptions(fit).action(async (log, _, command) => (await import('./action.js')).runFit(log, optionsOf(command)));
}
