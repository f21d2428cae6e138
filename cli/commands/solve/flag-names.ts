import { StockrateError } from '../../../lib/vocabulary/errors.js';

/** The errors whose messages name the library's options, and the flag that stands for each of those. */
const CODES = ['invalid-option', 'not-converged'];
const FLAGS: Record<string, string> = {
  epsilon: '--epsilon',
  maxIterations: '--max-iterations',
  method: '--method',
  paths: '--paths',
  traceStates: '--trace-state',
};

/** Runs a library function, and words its complaints about options in the command line's terms. */
export function namingFlags<T>(action: () => T): T {
  try {
    return action();
  } catch (error) {
    if (error instanceof StockrateError && CODES.includes(error.code)) {
      const names = new RegExp(`(?<=^|[ (])(${Object.keys(FLAGS).join('|')})(?= |\\.$)`, 'g');
      error.message = error.message.replace(names, (name) => FLAGS[name]);
    }
    throw error;
  }
}
