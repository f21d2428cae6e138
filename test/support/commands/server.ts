import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { SHARE_ENV, Worker } from 'node:worker_threads';
import { onTestFinished } from 'vitest';
import { CLI } from './command.js';
import { ENTRY } from './in-process.js';

/** Idle threads are kept on the process, so that they serve every test file that the process runs. */
const IDLE_THREADS = Symbol.for('stockrate.serverThreads');

/** Starts the built `stockrate serve` on a free port and a thread of this process, until the test ends. */
export async function serving(cwd, ...args) {
  process[IDLE_THREADS] ??= [];
  const thread = process[IDLE_THREADS].pop() ?? startThread();
  // A thread has no working directory of its own.
  const store = resolve(cwd, args.includes('--store') ? args[args.indexOf('--store') + 1] : '.stockrate');
  thread.postMessage({ args: ['serve', '--port', '0', ...args, '--store', store] });
  const [{ url, stderr }] = await once(thread, 'message');
  if (!url) throw new Error(`serve ended: ${stderr}`);
  onTestFinished(async () => {
    thread.postMessage({ signal: 'SIGTERM' });
    await once(thread, 'message');
    process[IDLE_THREADS].push(thread);
  });
  return { url };
}

function startThread() {
  const options = { workerData: { entry: ENTRY }, env: SHARE_ENV, execArgv: [] };
  const thread = new Worker(new URL('server-thread.mjs', import.meta.url), options);
  thread.unref();
  return thread;
}

/** The same as a process of its own: for what depends on a signal, a limit or the exit status. */
export async function servingAsProcess(cwd, ...args) {
  const child = spawn(process.execPath, [CLI, 'serve', '--port', '0', ...args], { cwd });
  const exited = once(child, 'exit');
  onTestFinished(() => child.kill('SIGKILL') && exited);
  let stderr = '';
  child.stderr.on('data', (text) => {
    stderr += text;
  });
  const early = exited.then(() => Promise.reject(new Error(`serve ended: ${stderr}`)));
  const [url] = await Promise.race([once(createInterface(child.stdout), 'line'), early]);
  return { url, stop: (signal) => child.kill(signal) && exited.then(([status]) => status) };
}
