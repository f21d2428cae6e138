import type * as Plot from '@observablehq/plot';

const TICK_ROOM = 74;

export function formatDay(iso: string, parts: Intl.DateTimeFormatOptions = { dateStyle: 'medium' }): string {
  return new Date(iso).toLocaleDateString('en-GB', { ...parts, timeZone: 'UTC' });
}

const DAY_MS = 86_400_000;

/** What one of these dates stands for. */
export function stepOf(dates: string[]): 'working day' | 'week' | 'month' {
  const gap = Math.min(...dates.slice(1, 60).map((date, at) => (Date.parse(date) - Date.parse(dates[at])) / DAY_MS));
  return gap < 7 || dates.length < 2 ? 'working day' : gap < 28 ? 'week' : 'month';
}

/** A scale on which step k runs from k to k + 1, so that closed days take no room. Its ticks are dates. */
export function workingDayScale(dates: string[], width: number): Plot.ScaleOptions {
  const months = dates.flatMap((date, at) => (at > 0 && date.slice(0, 7) !== dates[at - 1].slice(0, 7) ? at : []));
  const byMonth = months.length >= 3 || stepOf(dates) === 'month';
  const candidates = months.length >= 3 ? months : dates.map((_, at) => at);
  const stride = Math.ceil(candidates.length / Math.max(2, Math.floor((width - 70) / TICK_ROOM)));
  const parts = byMonth
    ? ({ month: 'short', year: 'numeric' } as const)
    : ({ day: 'numeric', month: 'short' } as const);
  return {
    label: { 'working day': 'Working days', week: 'Weeks', month: 'Months' }[stepOf(dates)],
    domain: [0, dates.length],
    ticks: candidates.filter((_, at) => at % stride === 0),
    tickSize: 4,
    tickFormat: (at: number) => formatDay(dates[at], parts),
  };
}
