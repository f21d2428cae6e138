import type { Command } from 'commander';

export const DEFAULT_STORE = '.stockrate';

/** The options that every command takes, before or after its name. */
export interface GlobalOptions {
  json?: boolean;
  store: string;
  remote?: string;
}

/** A command's own options together with the global ones. */
export function optionsOf<Own extends object = object>(command: Command): Own & GlobalOptions {
  return command.optsWithGlobals();
}
