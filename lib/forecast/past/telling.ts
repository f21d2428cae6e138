// Which of an item's periods tell its coming level, where not all do.
import type { Panel, Track } from './panel.js';
import { followSeasons } from './seasons-level.js';
import { lastShift } from './shift.js';
import { isOffSeason } from './silence.js';

/** A one-off is so many times the next largest step's demand, among at least so many steps with a sale. */
const ONE_OFF = { ratio: 10, sales: 20 };

/** Leaves out a one-off, and what came before a shift. A deep season has left out its edges by now, and may leave out old years. */
export function addTelling(panel: Panel): void {
  const room = [0, 1].map(() => new Float64Array(panel.periods + 1));
  for (const track of panel.tracks) setTelling(track, panel, room);
}

function setTelling(track: Track, panel: Panel, room: Float64Array[]): void {
  track.oneOff = oneOffOf(track);
  const leftOut = track.oneOff === undefined ? undefined : panel.periodOf[track.oneOff];
  const since = lastShift(track, panel, room, leftOut);
  if (since) track.telling = Uint8Array.from(track.seen, (_, at) => Number(at >= since && !isOffSeason(track, at)));
  if (leftOut !== undefined) {
    track.telling ??= new Uint8Array(panel.periods).fill(1);
    track.telling[leftOut] = 0;
  }
  // Nothing may be left that sold, as where a deep season's peak was the one-off.
  if (track.telling?.every((tells, at) => tells * track.quantity[at] === 0)) track.telling = undefined;
  else if (track.hasDeepSeason && !since) followSeasons(track, panel);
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
