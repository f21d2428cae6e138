import { type Command, Option } from 'commander';
import { RULE_FORMATS } from '../../../lib/plan/types.js';

export function warehouseOption(): Option {
  return new Option(
    '--warehouse <name>',
    "the ERP's name for the warehouse; with several locations, LOCATION=NAME for each that it calls otherwise (repeatable)",
  ).argParser((text, earlier?: string) => (earlier && text.includes('=') ? `${earlier};${text}` : text));
}

export function addRuleFileOptions(command: Command): Command {
  return command
    .addOption(
      new Option('--format <format>', 'default: xlsx for an output file that ends so, or else csv').choices(
        RULE_FORMATS,
      ),
    )
    .option('-o, --output <file>', 'write to a file in place of standard output; one that ends in .xlsx is a workbook')
    .addOption(warehouseOption())
    .addOption(
      new Option(
        '--multiples <form>',
        'for Odoo: write multiples as units such as "Pack of 12" (19), or as numbers (18 and before)',
      ).choices(['pack', 'number']),
    )
    .option(
      '--keep <file>',
      "for ERPNext: its export of the Items' reorder levels, so that other warehouses keep theirs",
    );
}
