import { InputError } from '../../lib/vocabulary/errors.js';
import { printable } from './output.js';

export const EXIT_BAD_INPUT = 2;
export const EXIT_FAILURE = 1;

/** Says what went wrong, without a stack trace unless STOCKRATE_DEBUG is set, and returns the exit status. */
export function reportFailure(error: unknown): number {
  const message = error instanceof Error ? error.message : String(error);
  process.stderr.write(`${message.split('\n').map(printable).join('\n')}\n`);
  if (process.env.STOCKRATE_DEBUG) console.error(error);
  return error instanceof InputError ? EXIT_BAD_INPUT : EXIT_FAILURE;
}

/** A reader that has seen enough, such as `head`, closes the pipe: that is no failure. Any other fault in writing is. */
export function handleOutputErrors(): void {
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code === 'EPIPE') process.exit();
    process.exit(reportFailure(new Error(`Could not write to standard output: ${error.message}`)));
  });
  // Progress that nobody reads must not stop a sweep.
  process.stderr.on('error', () => {});
}

/** The same error. If it is the input's fault, its message is put in the command's own terms. */
export function reworded(error: unknown, reword: (message: string) => string): unknown {
  if (error instanceof InputError) error.message = reword(error.message);
  return error;
}
