import type { Run } from '../runs/service.js';

/** The `source` of every event that stockrate publishes. */
export const EVENT_SOURCE = 'stockrate';

/** The partition of the record that says which sweeps have their turn. */
export const TURNS_PARTITION = 'turns';
/** The error on which the state machine waits and asks again. */
export const NO_TURN_ERROR = 'NoTurnError';

/** Step Functions keeps a name for 90 days, so each attempt has its own; starting the same name twice starts it once. */
export function executionName({ id, attempt }: Run): string {
  return `${id}_${attempt}`;
}

/** Undefined for a name that stockrate did not give, such as that of a Map's child. */
export function runOfExecution(name: string): Run | undefined {
  const [, id, attempt] = /^([a-z0-9-]+)_([1-9]\d*)$/.exec(name) ?? [];
  return id ? { id, attempt: Number(attempt) } : undefined;
}
