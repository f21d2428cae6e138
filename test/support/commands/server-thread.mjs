// Runs the built `stockrate serve`, one server after another. Plain JavaScript, as Node loads it.
import { parentPort, workerData } from 'node:worker_threads';
import { forgetListeners, prepareThread } from './thread.mjs';

let stderr = '';

prepareThread((name, piece) => {
  if (name === 'stdout') parentPort.postMessage({ url: String(piece).trim() });
  else stderr += piece;
});

let runs = 0;
parentPort.on('message', async ({ args, signal }) => {
  if (signal) return void process.emit(signal);
  process.argv = [process.execPath, 'stockrate', ...args];
  stderr = '';
  await import(`${workerData.entry}?run=${runs++}`);
  forgetListeners();
  parentPort.postMessage({ ended: true, stderr });
});
