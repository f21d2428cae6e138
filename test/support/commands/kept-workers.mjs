// Starting a worker costs more than a test's sweep does. With this in place, a worker that is ended while idle is kept, and
// the next one runs its entry point again on that thread. One that is ended in mid-task really ends.
import { EventEmitter } from 'node:events';
import { syncBuiltinESMExports } from 'node:module';
import { basename } from 'node:path';
import { pathToFileURL } from 'node:url';
import threads, { parentPort, workerData } from 'node:worker_threads';

const { Worker } = threads;
const spare = [];
let starts = 0;

class KeptWorker extends EventEmitter {
  #thread;
  #unanswered = 0;

  constructor(file, { workerData: data, ...options }) {
    super();
    this.#thread = spare.pop() ?? new Worker(new URL(import.meta.url), { ...options, workerData: { isKept: true } });
    this.#thread.ref();
    this.#thread.on('message', () => this.#unanswered--);
    for (const name of ['message', 'error', 'exit']) this.#thread.on(name, (value) => this.emit(name, value));
    this.#thread.postMessage({ entry: `${pathToFileURL(file)}?start=${starts++}`, data });
  }

  postMessage(task) {
    this.#unanswered++;
    this.#thread.postMessage({ task });
  }

  ref() {
    this.#thread?.ref();
  }

  unref() {
    this.#thread?.unref();
  }

  async terminate() {
    const thread = this.#thread;
    this.#thread = undefined;
    if (!thread || this.#unanswered > 0) return thread?.terminate();
    for (const name of ['message', 'error', 'exit']) thread.removeAllListeners(name);
    thread.unref();
    spare.push(thread);
    this.emit('exit', 1);
    return 1;
  }
}

export function keepWorkers() {
  // Only a sweep's workers take one task after another.
  threads.Worker = new Proxy(Worker, {
    construct: (_, [file, options]) => new (basename(file) === 'worker.js' ? KeptWorker : Worker)(file, options),
  });
  syncBuiltinESMExports();
}

if (workerData?.isKept) {
  let loaded;
  let onTask;
  parentPort.on('message', async ({ entry, data, task }) => {
    if (!entry) return loaded.then(() => onTask(task));
    Object.assign(workerData, data);
    loaded = import(entry);
  });
  parentPort.on = (_, listener) => (onTask = listener);
}
