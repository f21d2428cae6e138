import { Option } from 'commander';

export function warehouseOption(): Option {
  return new Option(
    '--warehouse <name>',
    "the ERP's name for the warehouse; with several locations, LOCATION=NAME for each that it calls otherwise (repeatable)",
  ).argParser((text, earlier?: string) => (earlier && text.includes('=') ? `${earlier};${text}` : text));
}
