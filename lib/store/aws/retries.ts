import { setTimeout } from 'node:timers/promises';

/** Tries of one AWS call. The SDK waits between them, with backoff and jitter, and only for faults that may pass. */
export const MAX_CALL_ATTEMPTS = 8;

/** For every SDK client. Without the timeouts, a dead connection would hold a function until its own time ran out. */
export const CLIENT_CONFIG = {
  maxAttempts: MAX_CALL_ATTEMPTS,
  requestHandler: { connectionTimeout: 5_000, socketTimeout: 20_000 },
};

const FIRST_WAIT_MILLISECONDS = 25;
const LONGEST_WAIT_MILLISECONDS = 2_000;

export type Backoff = (failures: number) => Promise<void>;

/** Waits a random part of a span that doubles with each failure, so that writers who collided do not collide again. */
export const jitteredBackoff: Backoff = (failures) =>
  setTimeout(Math.random() * Math.min(FIRST_WAIT_MILLISECONDS * 2 ** failures, LONGEST_WAIT_MILLISECONDS));
