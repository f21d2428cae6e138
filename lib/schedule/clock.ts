import type { Schedule } from './records.js';

/** What calls `schedules.run(name, { tick })` on time, where the store alone does not: EventBridge Scheduler. */
export interface ScheduleClock {
  /** Creates the timer, or replaces it. */
  set(schedule: Pick<Schedule, 'name' | 'cron' | 'timeZone'>): Promise<void>;
  /** Does nothing where there is no such timer. */
  remove(name: string): Promise<void>;
}
