import { Command, InvalidArgumentError, Option } from 'commander';
import { type COUNTS, DEFAULT_STACK_NAME, ruleBroken } from '../../infra/defaults.js';

/** The options that a stack remembers. Each is the context key of the same name in infra/app.ts. */
export interface StackOptions extends Partial<Record<keyof typeof COUNTS, number>> {
  alarmEmail?: string;
  kmsKey?: string;
  removalPolicy?: string;
}

export interface CommandLine {
  profile?: string;
  region?: string;
  stackName: string;
  /** The options to forget. */
  reset: (keyof StackOptions)[];
  given: StackOptions;
}

const KEY_ARN = /^arn:[\w-]+:kms:[\w-]+:\d{12}:key\/[\w-]+$/;

const STACK_OPTIONS = [
  count('--concurrency', 'batches of one sweep that are solved at once (default: up to 100, as the quota allows)'),
  count('--total-concurrency', 'the same for all sweeps together (default: as the quota allows)'),
  count('--max-scenarios', 'largest sweep that is accepted (default: 1000000)'),
  count('--requests-per-second', 'where the API starts to throttle (default: 50)'),
  count('--memory-size', "each function's memory in MB (default: 1769)"),
  matching('--alarm-email <address>', 'who hears of failures', /^\S+@\S+$/, 'an e-mail address'),
  matching('--kms-key <arn>', 'your own key for the bucket and the table', KEY_ARN, "a key's ARN, not its ID or alias"),
  new Option('--removal-policy <policy>', 'whether the data outlives the stack (default: retain)').choices([
    'retain',
    'destroy',
  ]),
];

export function readCommandLine(argv: string[] = process.argv): CommandLine {
  const command = new Command('npm run deploy --')
    .description('Deploy stockrate to AWS. A setting that is left out stays as an earlier deployment gave it.')
    .option('--profile <name>', 'AWS profile')
    .option('--region <name>', "AWS region (default: the profile's)")
    .option('--stack-name <name>', 'CloudFormation stack', DEFAULT_STACK_NAME);
  for (const option of STACK_OPTIONS) command.addOption(option);
  const names = STACK_OPTIONS.map((option) => option.name());
  command.addOption(new Option('--reset <settings...>', 'put these back to their defaults').choices(names));
  const { profile, region, stackName, reset = [], ...given } = command.parse(argv).opts();
  const forgotten = STACK_OPTIONS.filter((option) => reset.includes(option.name()));
  return {
    profile,
    region,
    stackName,
    given,
    reset: forgotten.map((one) => one.attributeName() as keyof StackOptions),
  };
}

/** The earlier options that still hold: those that are neither given again nor reset. */
export function keptOptions(
  earlier: StackOptions | undefined,
  { given, reset }: Pick<CommandLine, 'given' | 'reset'>,
): StackOptions {
  const replaced: string[] = [...reset, ...Object.keys(given)];
  if (!earlier) {
    if (replaced.length > 0) return {};
    throw new Error(
      'The stack does not list its settings, and going on would undo them, so nothing was deployed. Give each one that it has, above all --kms-key. If it has none, give --reset concurrency.',
    );
  }
  if (earlier.kmsKey && replaced.includes('kmsKey') && given.kmsKey !== earlier.kmsKey) {
    throw new Error(
      `The stack's files are encrypted with ${earlier.kmsKey}, and it could not read them with another key, so nothing was deployed. Rotate that key in KMS, or deploy a second stack with --stack-name.`,
    );
  }
  return Object.fromEntries(Object.entries(earlier).filter(([name]) => !replaced.includes(name)));
}

/** Options as they would be typed. */
export function asFlags(options: StackOptions): string {
  const flagOf = (name: string): string => `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
  return Object.entries(options)
    .map(([name, value]) => `${flagOf(name)} ${value}`)
    .join(' ');
}

function count(flag: string, description: string): Option {
  const option = new Option(`${flag} <count>`, description);
  return option.argParser((text) => {
    const rule = ruleBroken(option.attributeName() as keyof typeof COUNTS, Number(text));
    if (rule) throw new InvalidArgumentError(`It ${rule}.`);
    return Number(text);
  });
}

function matching(flags: string, description: string, pattern: RegExp, wanted: string): Option {
  return new Option(flags, description).argParser((text) => {
    if (!pattern.test(text)) throw new InvalidArgumentError(`It must be ${wanted}.`);
    return text;
  });
}
