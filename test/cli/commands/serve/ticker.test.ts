import { afterEach, beforeEach, expect, it, onTestFinished, vi } from 'vitest';
import { startTicker } from '../../../../cli/commands/serve/ticker.js';

const MINUTE = 60_000;

beforeEach(() => vi.useFakeTimers({ now: new Date('2027-01-04T04:57:30Z') }));
afterEach(() => vi.useRealTimers());

function ticking(...crons) {
  const items = [];
  const add = (cron) =>
    items.push({ name: cron, cron, timeZone: 'Europe/Berlin', createdAt: new Date().toISOString() });
  crons.forEach(add);
  const schedules = { list: vi.fn(async () => ({ items })), run: vi.fn(async () => ({})) };
  const onError = vi.fn();
  const stop = startTicker(schedules, { onRun() {}, onError });
  onTestFinished(stop);
  const ticks = () => schedules.run.mock.calls.map(([name, { tick }]) => `${name} at ${tick.slice(5, 16)}`);
  return { add, items, schedules, onError, stop, ticks };
}

it('runs each schedule at its ticks, and follows what is created and deleted meanwhile', async () => {
  const { add, items, stop, ticks } = ticking('0 6 * * MON', '0 6 * * TUE');
  await vi.advanceTimersByTimeAsync(3 * MINUTE);
  add('* * * * *');
  await vi.advanceTimersByTimeAsync(2 * MINUTE);
  items.pop();
  await vi.advanceTimersByTimeAsync(2 * MINUTE);
  add('* * * * *');
  stop();
  await vi.advanceTimersByTimeAsync(2 * MINUTE);
  expect(ticks()).toEqual(['0 6 * * MON at 01-04T05:00', '* * * * * at 01-04T05:01', '* * * * * at 01-04T05:02']);
});

it('makes up only the last tick after a long sleep', async () => {
  const { ticks } = ticking('0 * * * *');
  vi.setSystemTime(new Date('2027-01-11T09:20:00Z'));
  await vi.advanceTimersByTimeAsync(2 * MINUTE);
  expect(ticks()).toEqual(['0 * * * * at 01-11T09:00']);
});

it('makes up a tick from before it started, unless the schedule has run since', async () => {
  const { items, ticks } = ticking('0 6 * * SAT', '0 6 * * SUN');
  for (const item of items)
    Object.assign(item, { createdAt: '2026-12-01T00:00:00Z', lastRun: { startedAt: '2027-01-02T12:00:00Z' } });
  await vi.advanceTimersByTimeAsync(3 * MINUTE);
  expect(ticks()).toEqual(['0 6 * * SUN at 01-03T05:00']);
});

it('delivers a tick again a minute later if the store failed', async () => {
  const { schedules, onError, ticks } = ticking('58 5 * * *');
  schedules.list.mockRejectedValueOnce(new Error('disk busy'));
  schedules.run.mockRejectedValueOnce(new Error('disk full'));
  await vi.advanceTimersByTimeAsync(5 * MINUTE);
  expect(onError).toHaveBeenCalledTimes(2);
  expect(ticks()).toEqual(Array(2).fill('58 5 * * * at 01-04T04:58'));
});
