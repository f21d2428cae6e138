import { Cron } from 'croner';
import { everyItem } from '../../../lib/runs/service.js';
import { nextTick } from '../../../lib/schedule/cron.js';
import type { Schedule, ScheduleRun } from '../../../lib/schedule/records.js';
import type { ScheduleService } from '../../../lib/schedule/service.js';
import { NotFoundError, StoreError, type Warning } from '../../../lib/vocabulary/errors.js';

export interface TickerListener {
  onRun(run: ScheduleRun): void;
  onError(error: unknown): void;
}

/**
 * Runs schedules on time. It reads them afresh every minute, so it follows what other processes create and delete; and
 * since a tick makes one run, two servers may share a store. Returns the function that stops it.
 */
export function startTicker(schedules: ScheduleService, listener: TickerListener): () => void {
  let checked: Date | undefined;
  /** Ticks that could not be run, by schedule. Each is tried again until it runs or a later one replaces it. */
  const owed = new Map<string, string>();
  /** A schedule that cannot be read is named once, and not every minute. */
  const named = new Set<string>();
  const warn = (warnings: Warning[]): void => {
    for (const { code, message } of warnings) {
      if (!named.has(message)) listener.onError(new StoreError(message, { code }));
      named.add(message);
    }
  };
  const job = new Cron('* * * * *', { protect: true }, async () => {
    const now = new Date();
    try {
      for await (const schedule of everyItem((cursor) => schedules.list({ cursor }), warn)) {
        // A laptop that was off at six on Monday still owes that week's run.
        const since = checked ?? new Date(schedule.lastRun?.startedAt ?? schedule.createdAt);
        const tick = lastTick(schedule, since, now)?.toISOString() ?? owed.get(schedule.name);
        if (!tick) continue;
        owed.delete(schedule.name);
        await schedules.run(schedule.name, { tick }).then(listener.onRun, (error) => {
          if (error instanceof NotFoundError) return;
          owed.set(schedule.name, tick);
          listener.onError(error);
        });
      }
      checked = now;
    } catch (error) {
      listener.onError(error);
    }
  });
  return () => job.stop();
}

/** The last tick in a span of time. A laptop that wakes from a long sleep makes up one run, not all that it missed. */
function lastTick({ cron, timeZone, createdAt }: Schedule, after: Date, upTo: Date): Date | undefined {
  let last: Date | undefined;
  let [early, late] = [Math.max(after.getTime(), Date.parse(createdAt)), upTo.getTime()];
  // By bisection, since a week's sleep can hold ten thousand ticks.
  for (let from = early; early < late; from = Math.floor((early + late) / 2)) {
    const tick = nextTick(cron, timeZone, new Date(from));
    if (tick > upTo) late = from;
    else [last, early] = [tick, Math.max(tick.getTime(), from + 1)];
  }
  return last;
}
