// Which of an item's periods tell its coming level, where not all do.
import type { Panel, Track } from './panel.js';
import { followSeasons } from './seasons-level.js';
import { lastShift } from './shift.js';
import { isOffSeason } from './silence.js';

/** A one-off is so many times the next largest step's demand, among at least so many steps with a sale. */
const ONE_OFF = { ratio: 10, sales: 20 };

/** Leaves out a one-off, or else what came before a shift. A deep season has left out its edges by now, and may leave out old years. */
export function setTelling(track: Track, panel: Panel): void {
  track.oneOff = oneOffOf(track);
  if (track.oneOff !== undefined) {
    track.telling ??= new Uint8Array(panel.periods).fill(1);
    track.telling[panel.periodOf[track.oneOff]] = 0;
  }
  const since = track.oneOff === undefined ? lastShift(track, panel) : undefined;
  if (since) track.telling = Uint8Array.from(track.seen, (_, at) => Number(at >= since && !isOffSeason(track, at)));
  else if (track.hasDeepSeason) followSeasons(track, panel);
}

/** A project or a mistyped quantity may dwarf all of an item's other orders. No planner stocks for another. */
function oneOffOf({ item: { history } }: Track): number | undefined {
  const { day, quantity } = history;
  let [top, next] = [0, 0];
  for (let sale = 1; sale < day.length; sale++) {
    next = Math.max(next, Math.min(quantity[top], quantity[sale]));
    if (quantity[sale] > quantity[top]) top = sale;
  }
  return day.length >= ONE_OFF.sales && quantity[top] >= ONE_OFF.ratio * next ? day[top] : undefined;
}
