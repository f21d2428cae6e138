// One piece of work in a worker of its own: the page's side and the worker's.
import { InputError, type Problem } from '../../lib/vocabulary/errors.js';

type Reply<Answer, Progress> = { answer: Answer } | { progress: Progress } | { problems: Problem[] };

/** Starts the script, and ends it with its answer or on `signal`. A failure there is thrown here as an `InputError`. */
export function askWorker<Answer, Progress = never>(
  script: string,
  request: unknown,
  { signal, onProgress }: { signal?: AbortSignal; onProgress?(progress: Progress): void },
): Promise<Answer> {
  const worker = new Worker(script, { type: 'module' });
  return new Promise<Answer>((resolve, reject) => {
    signal?.throwIfAborted();
    signal?.addEventListener('abort', () => reject(signal.reason));
    worker.onmessage = ({ data }: MessageEvent<Reply<Answer, Progress>>) => {
      if ('progress' in data) onProgress?.(data.progress);
      else if ('answer' in data) resolve(data.answer);
      else reject(new InputError(data.problems));
    };
    worker.onerror = ({ message = 'its script did not load' }) =>
      reject(new Error(`The work could not run in this browser (${message}).`));
    worker.postMessage(request);
  }).finally(() => worker.terminate());
}

/** In a worker's script: answers `askWorker`. */
export function answerWith<Request, Answer, Progress>(
  work: (request: Request, onProgress: (progress: Progress) => void) => Answer | Promise<Answer>,
): void {
  const reply = (message: Reply<Answer, Progress>): void => postMessage(message);
  addEventListener('message', async ({ data }: MessageEvent<Request>) => {
    try {
      reply({ answer: await work(data, (progress) => reply({ progress })) });
    } catch (error) {
      reply({ problems: problemsOf(error) });
    }
  });
}

/** An error in a form that can be posted. */
export function problemsOf(error: unknown): Problem[] {
  return error instanceof InputError ? error.problems : [{ key: '', message: (error as Error).message }];
}
