import { useEffect, useRef, useState } from 'preact/hooks';
import type { JobProgress, WaitOptions } from '../../lib/runs/jobs/job.js';
import { InputError, type Problem, StockrateError } from '../../lib/vocabulary/errors.js';

export interface Loaded<T> {
  /** The last answer. It stays while a newer one is on its way, and after a failure. */
  value: T | undefined;
  error: Error | undefined;
  /** Whether `value` and `error` still belong to an earlier key. */
  stale: boolean;
  /** How far the server has come with an answer that it could not give at once. */
  progress?: JobProgress;
  reload(): void;
}

interface LoadOptions<T> {
  /** Waits this long before asking, so that typing makes one request. */
  delayMs?: number;
  /** How soon to ask again after an answer, if at all. */
  refreshMs?: (value: T) => number | undefined;
}

/** A `delayMs` for a form. */
export const TYPING_MS = 300;
const RETRY_MS = 3000;

/** Whether a failure is the network's or a busy server's, so that asking again may well succeed. */
function isPassing(error: unknown): boolean {
  return error instanceof StockrateError && ['unreachable', 'throttled'].includes(error.code);
}

/** The answer to the present key, if it has come. */
export function current<T>({ value, stale, error }: Loaded<T>): T | undefined {
  return stale || error ? undefined : value;
}

/** The faults that a refusal names, for the fields to show. */
export function problemsIn(error: Error | undefined): Problem[] {
  return error instanceof InputError ? error.problems : [];
}

/** The same faults, by their keys within a part of the input. */
export function within(part: RegExp, problems: Problem[]): Problem[] {
  return problems.map(({ key, message }) => ({ key: key.replace(part, ''), message }));
}

/**
 * Loads again whenever `key` changes, and after a dropped request. An answer that has been overtaken is dropped. `load` hands `wait` to any call that
 * the server may answer with 202.
 */
export function useLoad<T>(
  key: string,
  load: (signal: AbortSignal, wait: WaitOptions) => Promise<T>,
  options: LoadOptions<T> = {},
): Loaded<T> {
  const [round, setRound] = useState(0);
  const [state, setState] = useState<{ request?: string; value?: T; error?: Error }>({});
  const [working, setWorking] = useState<{ request: string; progress: JobProgress }>();
  const request = `${round} ${key}`;
  useEffect(() => {
    const overtaken = new AbortController();
    const { signal } = overtaken;
    const onProgress = (progress: JobProgress): void => {
      if (!signal.aborted) setWorking({ request, progress });
    };
    let again: number | undefined;
    const ask = async (): Promise<void> => {
      try {
        const value = await load(signal, { signal, onProgress });
        if (!signal.aborted) setState({ request, value });
        again = options.refreshMs?.(value);
      } catch (error) {
        if (!signal.aborted) setState(({ value }) => ({ request, value, error: error as Error }));
        again = again || isPassing(error) ? RETRY_MS : undefined;
      }
      if (!signal.aborted && again) timer = setTimeout(ask, again);
    };
    let timer = setTimeout(ask, options.delayMs);
    return () => {
      overtaken.abort();
      clearTimeout(timer);
    };
  }, [request]);
  const stale = state.request !== request;
  return {
    value: state.value,
    error: stale ? undefined : state.error,
    stale,
    progress: stale && working?.request === request ? working.progress : undefined,
    reload: () => setRound((last) => last + 1),
  };
}

export interface Action {
  busy: boolean;
  error: Error | undefined;
  progress?: JobProgress;
  /** Does nothing while an earlier call is under way, so a double click acts once. Leaving the view ends a wait. */
  run(action: (wait: WaitOptions) => Promise<unknown>): Promise<void>;
}

export function useAction(): Action {
  const running = useRef<AbortController | undefined>(undefined);
  const [state, setState] = useState<Partial<Action> & { busy: boolean }>({ busy: false });
  useEffect(() => () => running.current?.abort(), []);
  const run: Action['run'] = async (action) => {
    if (running.current) return;
    running.current = new AbortController();
    setState({ busy: true });
    try {
      await action({ signal: running.current.signal, onProgress: (progress) => setState({ busy: true, progress }) });
      setState({ busy: false });
    } catch (error) {
      setState({ busy: false, error: error as Error });
    } finally {
      running.current = undefined;
    }
  };
  return { busy: state.busy, error: state.error, progress: state.progress, run };
}
