import type { Command } from 'commander';
import { optionsOf, wholeNumber } from '../../options.js';
import { addLogOptions, inStockOption } from '../fit/log-options.js';
import { addItemsOptions } from '../plan/items-flags.js';

export function registerForecastCommand(program: Command): void {
  const forecast = program
    .command('forecast')
    .description("forecast each item's demand, and score the forecast on the log's own past")
    .argument('<log>', 'the order log: CSV, gzipped CSV or Excel')
    .option('--items <table>', 'a table with any of group, forecast and discontinued; only its items are listed')
    .option(
      '--horizon <steps>',
      "how many of the log's days, weeks or months (default: 4 weeks, 13 or 6)",
      wholeNumber(1),
    )
    .option('--quantiles <shares>', 'the quantiles to give (default: 0.5,0.9)', (text) =>
      text
        .split(/[,;\s]+/)
        .filter(Boolean)
        .map(Number),
    )
    .option('-o, --output <file>', 'write a row for each item and step, as .csv or .xlsx')
    .option('--all', 'list every item, not only the best sellers');
  addLogOptions(forecast.addOption(inStockOption()));
  addItemsOptions(forecast);
  forecast.action(async (log, _, command) => (await import('./action.js')).runForecast(log, optionsOf(command)));
}
