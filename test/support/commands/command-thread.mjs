// Runs the built command once for each message, and answers with its status and output. Plain JavaScript, as Node loads it.
import { syncBuiltinESMExports } from 'node:module';
import os from 'node:os';
import { setImmediate } from 'node:timers/promises';
import { workerData } from 'node:worker_threads';
import { keepWorkers } from './kept-workers.mjs';

const { entry, port, answered } = workerData;
const written = { stdout: [], stderr: [] };
let runs = 0;

// A sweep gets one worker unless it gives --workers.
os.availableParallelism = () => 1;
syncBuiltinESMExports();
keepWorkers();

for (const name of ['stdout', 'stderr']) {
  process[name].write = (piece, ...rest) => {
    written[name].push(Buffer.from(piece));
    if (typeof rest.at(-1) === 'function') process.nextTick(rest.at(-1));
    return true;
  };
}

function answer(status, ended) {
  const textOf = (pieces) => Buffer.concat(pieces.splice(0)).toString();
  port.postMessage({ status, stdout: textOf(written.stdout), stderr: textOf(written.stderr), ended });
  Atomics.store(answered, 0, 1);
  Atomics.notify(answered, 0);
}

process.on('exit', (status) => answer(status, true));

port.on('message', async (args) => {
  process.argv = [process.execPath, 'stockrate', ...args];
  process.exitCode = 0;
  try {
    // A new query runs the entry point again. The modules that it imports stay loaded.
    await import(`${entry}?run=${runs++}`);
  } catch (error) {
    process.stderr.write(`${error.stack}\n`);
    process.exit(1);
  }
  await setImmediate();
  process.removeAllListeners('uncaughtException');
  for (const stream of [process.stdout, process.stderr]) stream.removeAllListeners('error');
  answer(process.exitCode, false);
});
