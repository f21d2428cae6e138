// What the commands' descriptions are made of.

import { type Command, InvalidArgumentError, Option } from 'commander';
import type { Services } from '../../lib/api/services.js';
import { optionsOf } from '../options.js';

export function subcommand(parent: Command, name: string, description: string): Command {
  return parent.command(name).description(description);
}

/** An action that loads its code when it runs, and calls it with the command's arguments and then its options. */
export function lazily<Name extends string>(
  load: () => Promise<Record<NoInfer<Name>, (...given: never[]) => Promise<void>>>,
  name: Name,
): (this: Command) => Promise<void> {
  return async function () {
    await (await load())[name](...([...this.processedArgs, optionsOf(this)] as never[]));
  };
}

/** An option that is read by a parser, or is one of some choices. */
export function flag<T>(
  flags: string,
  help: string,
  reading?: ((text: string, earlier: T) => T) | readonly string[],
): Option {
  const option = new Option(flags, help);
  return typeof reading === 'function' ? option.argParser(reading) : reading ? option.choices(reading) : option;
}

/** Lists options under a heading of the help, but for those that the command has already. */
export function addGroup(command: Command, heading: string, options: Option[]): Command {
  for (const option of options) {
    if (!command.options.some(({ long }) => long === option.long)) command.addOption(option.helpGroup(heading));
  }
  return command;
}

export function wholeNumber(least: number, most = Number.MAX_SAFE_INTEGER): (text: string) => number {
  return (text) => {
    const value = text.trim() === '' ? Number.NaN : Number(text);
    if (Number.isInteger(value) && value >= least && value <= most) return value;
    const range = most === Number.MAX_SAFE_INTEGER ? `, ${least} or more` : ` from ${least} to ${most}`;
    throw new InvalidArgumentError(`Give a whole number${range}.`);
  };
}

export const workerCount = wholeNumber(1, 256);

export function finiteNumber(text: string): number {
  if (text.trim() === '' || !Number.isFinite(Number(text))) throw new InvalidArgumentError('Give a number.');
  return Number(text);
}

/** For an option that may be given several times. */
export function repeated(text: string, earlier: string[] = []): string[] {
  return [...earlier, text];
}

export function scenarioCap(help: string): Option {
  return flag('--max-scenarios <count>', help, wholeNumber(1)).env('STOCKRATE_MAX_SCENARIOS');
}

/** The same for a command that works on the store. Its action is given the services first. */
export function onStore<Name extends string>(
  load: () => Promise<Record<NoInfer<Name>, (services: Services, ...given: never[]) => Promise<void>>>,
  name: Name,
): (this: Command) => Promise<void> {
  return async function () {
    const [{ withServices }, actions, options] = [await import('../connect.js'), await load(), optionsOf(this)];
    await withServices(options, (services) =>
      actions[name](services, ...([...this.processedArgs, options] as never[])),
    );
  };
}
