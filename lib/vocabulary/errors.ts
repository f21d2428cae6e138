/** The base of every error that stockrate raises on purpose. `code` is stable; `message` is for people. */
export class StockrateError extends Error {
  override name = 'StockrateError';
  readonly code: string;

  constructor(code: string, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}

/** One fault in the input. `key` is a dotted path such as `modes.1.rate`, or empty for the input as a whole. */
export interface Problem {
  key: string;
  message: string;
}

/** The caller's input is at fault. Each problem's message names the key and the fix. */
export class InputError extends StockrateError {
  override name = 'InputError';
  readonly problems: Problem[];

  constructor(problems: Problem | Problem[], options?: ErrorOptions & { code?: string }) {
    const list = [problems].flat();
    super(options?.code ?? 'invalid-input', list.map((problem) => problem.message).join('\n'), options);
    this.problems = list;
  }

  /** The key of the first problem. */
  get key(): string {
    return this.problems[0]?.key ?? '';
  }

  /** Puts the input's source, such as a file name, before each message that does not start with it. */
  locate(source: string): this {
    for (const problem of this.problems) {
      const located = problem.message.startsWith(`${source}:`) || problem.message.startsWith(`${source},`);
      if (!located) problem.message = `${source}: ${problem.message}`;
    }
    this.message = this.problems.map((problem) => problem.message).join('\n');
    return this;
  }
}

/** A scenario has a missing, unknown or out-of-range key. */
export class ScenarioError extends InputError {
  override name = 'ScenarioError';

  constructor(problems: Problem | Problem[]) {
    super(problems, { code: 'invalid-scenario' });
  }
}

/** The queue or the stock grows without end, so there is no long-run cost. */
export class UnstableError extends InputError {
  override name = 'UnstableError';

  constructor(problem: Problem) {
    super(problem, { code: 'unstable' });
  }
}

/** The input is past a stated limit. */
export class LimitError extends InputError {
  override name = 'LimitError';

  constructor(problem: Problem, options?: ErrorOptions) {
    super(problem, { ...options, code: 'limit-exceeded' });
  }
}

/** No sweep, row, input or schedule goes by the name given. */
export class NotFoundError extends InputError {
  override name = 'NotFoundError';

  constructor(problem: Problem) {
    super(problem, { code: 'not-found' });
  }
}

/** The request is well formed, but the present state forbids it: resuming a sweep that is running, say. */
export class ConflictError extends StockrateError {
  override name = 'ConflictError';

  constructor(message: string, options?: ErrorOptions) {
    super('conflict', message, options);
  }
}

/** The store could not be read or written. */
export class StoreError extends StockrateError {
  override name = 'StoreError';

  constructor(message: string, options?: ErrorOptions & { code?: string }) {
    super(options?.code ?? 'store-failed', message, options);
  }
}

/** The solver has no answer that it can certify. */
export class SolverError extends StockrateError {
  override name = 'SolverError';
}

/** Something that the user should know about an answer. */
export interface Warning {
  code: string;
  message: string;
}

/** Runs `action`, and names `source` in any input error that it throws. */
export async function locating<T>(source: string, action: () => T | Promise<T>): Promise<T> {
  try {
    return await action();
  } catch (error) {
    throw error instanceof InputError ? error.locate(source) : error;
  }
}

/** The notes that apply, from each one's message by its code. */
export function notesFrom(messages: Record<string, string | false | undefined>): Warning[] {
  const notes: Warning[] = [];
  for (const code in messages) if (messages[code]) notes.push({ code, message: messages[code] });
  return notes;
}

/** What `action` gives, or else the error that it throws, if that is of the kind expected. */
export function caught<T, Kind extends Error>(action: () => T, kind: new (...given: never[]) => Kind): T | Kind {
  try {
    return action();
  } catch (error) {
    if (error instanceof kind) return error;
    throw error;
  }
}
