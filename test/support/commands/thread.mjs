// What a thread needs to run the built command again and again. Plain JavaScript, as Node loads it.
import { syncBuiltinESMExports } from 'node:module';
import os from 'node:os';
import { keepWorkers } from './kept-workers.mjs';

/** `onOutput` gets `stdout` or `stderr`, and what was written to it. */
export function prepareThread(onOutput) {
  // A sweep gets one worker unless it gives --workers.
  os.availableParallelism = () => 1;
  syncBuiltinESMExports();
  keepWorkers();
  for (const name of ['stdout', 'stderr']) {
    process[name].write = (piece, ...rest) => {
      onOutput(name, piece);
      if (typeof rest.at(-1) === 'function') process.nextTick(rest.at(-1));
      return true;
    };
  }
}

/** Removes the listeners that each run of the command adds. */
export function forgetListeners() {
  process.removeAllListeners('uncaughtException');
  for (const stream of [process.stdout, process.stderr]) stream.removeAllListeners('error');
}
