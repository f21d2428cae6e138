// Runs the built command once for each message, and answers with its status and output. Plain JavaScript, as Node loads it.
import { setImmediate } from 'node:timers/promises';
import { workerData } from 'node:worker_threads';
import { forgetListeners, prepareThread } from './thread.mjs';

const { entry, port, answered } = workerData;
const written = { stdout: [], stderr: [] };
let runs = 0;

prepareThread((name, piece) => written[name].push(Buffer.from(piece)));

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
  forgetListeners();
  answer(process.exitCode, false);
});
