import { MessageChannel, receiveMessageOnPort, SHARE_ENV, Worker } from 'node:worker_threads';

export const ENTRY = new URL('../../../dist/commands.js', import.meta.url).href;
const MOST_SECONDS = 300;
/** The thread is kept on the process, so that it serves every test file that the process runs. */
const THREAD = Symbol.for('stockrate.commandThread');

/** Runs the built command on a thread that has its code loaded already, and blocks until it ends. */
export function runInProcess(cwd, args) {
  process[THREAD] ??= startThread();
  const { worker, port, answered } = process[THREAD];
  const before = process.cwd();
  process.chdir(cwd);
  try {
    Atomics.store(answered, 0, 0);
    port.postMessage(args.map(String));
    Atomics.wait(answered, 0, 0, 1000 * MOST_SECONDS);
  } finally {
    process.chdir(before);
  }
  const { ended, ...outcome } = receiveMessageOnPort(port)?.message ?? { ended: true };
  if (ended) {
    delete process[THREAD];
    void worker.terminate();
  }
  if (outcome.status === undefined) throw new Error(`stockrate ${args.join(' ')} ran for over ${MOST_SECONDS} s.`);
  return outcome;
}

function startThread() {
  const { port1, port2 } = new MessageChannel();
  const answered = new Int32Array(new SharedArrayBuffer(4));
  const worker = new Worker(new URL('command-thread.mjs', import.meta.url), {
    workerData: { entry: ENTRY, port: port2, answered },
    transferList: [port2],
    env: SHARE_ENV,
    execArgv: [],
  });
  worker.unref();
  return { worker, port: port1, answered };
}
