// What a planner should know of a forecast.
import { MEAN_RATE_REMARK } from '../demand/fitting/notes.js';
import type { Calendar } from '../demand/types.js';
import { notesFrom, type Warning } from '../vocabulary/errors.js';
import { formatNumber, plural } from '../wording/numbers.js';
import type { Panel, Track } from './past/panel.js';
import { hasYears } from './season/season.js';
import { LEAST_OVERLAP_WEEKS } from './season/trust.js';
import { comingWeeks, type OwnForecast, type SharedForecast } from './stored.js';

/** The forecast's difference from the mean, and the season's from 1, that are worth saying. */
const NOTABLE = { shift: 0.1, learntShift: 0.5, season: 0.25 };
/** With this drift, one item in six sells twice its usual amount or more. */
const WIDE_DRIFT = 0.7;

/** The fit's notes are among them. */
export function notesOn(track: Track, own: OwnForecast, shared: SharedForecast, { dates, step }: Calendar): Warning[] {
  const { item, guessed, outOfStock, oneOff, hasDeepSeason } = track;
  const { demandRate, notes, lastSale } = item;
  const { rate, season } = comingWeeks(own, shared);
  const differs = (ratio: number, by: number): boolean => ratio > 1 + by || ratio < 1 / (1 + by);
  const isDead = own.pace === 0;
  const shift = rate / season / demandRate;
  const gaps = guessed ? outOfStock : [];
  const steps = gaps.reduce((sum, [from, to]) => sum + to - from, 0);
  const ours = notesFrom({
    'stopped-selling':
      isDead &&
      `Stopped selling: nothing since ${lastSale}, and the log does not show that such items come back, so no demand is expected. If it will sell, give it a forecast.`,
    'recent-demand':
      !isDead &&
      !guessed &&
      !hasDeepSeason &&
      oneOff === undefined &&
      differs(shift, own.later === undefined ? NOTABLE.shift : NOTABLE.learntShift) &&
      `Recent weeks were ${shift > 1 ? 'busier' : 'quieter'}, so the rule is for ${formatNumber(rate, 3)} items a day and not for the mean of ${formatNumber(demandRate, 3)}.`,
    'one-off':
      !isDead &&
      oneOff !== undefined &&
      `A one-off: the ${formatNumber(item.history.quantity[item.history.day.indexOf(oneOff)])} of ${dates[oneOff]} dwarf its other sales, so neither the rule nor its fill rate allows for another such.`,
    'time-of-year':
      !isDead &&
      differs(season, NOTABLE.season) &&
      `The time of year: going by other years, the coming weeks sell ${formatNumber(season, 2)} times the usual, so the rule is for ${formatNumber(rate, 3)} items a day. Plan again as the season moves.`,
    'out-of-stock':
      steps > 0 &&
      `Taken as out of stock: ${plural(steps, step === 'day' ? 'working day' : step)} with no sales between times of steady selling, last from ${dates[gaps[gaps.length - 1][0]]}. They count as missing, and not as no demand.`,
    'uncertain-demand':
      !isDead &&
      own.drift >= WIDE_DRIFT &&
      `Uncertain demand: it may well turn out ${formatNumber(Math.exp(own.drift), 2)} times higher or lower, and the fill rate then falls short. Plan again each month.`,
  });
  const isMean = !differs(rate / demandRate, NOTABLE.shift);
  // The fit takes an off-season for a launch, a trend or an end.
  const fitted = hasDeepSeason && !isDead ? notes.filter(({ code }) => !/launched|trend|no-recent/.test(code)) : notes;
  return [
    ...ours,
    ...fitted.map(({ code, message }) => ({ code, message: isMean ? message : message.replace(MEAN_RATE_REMARK, '') })),
  ];
}

export function warningsOn(panel: Panel): Warning[] {
  const guessed = panel.tracks.filter((track) => track.guessed).length;
  const weeks = Math.round(panel.periods * panel.weeks);
  return notesFrom({
    'guessed-stock-outs':
      guessed > 0 &&
      `${plural(guessed, 'item has', 'items have')} runs of no sales that are far too long for their rates. They were taken as out of stock, and not as no demand. If you know what was in stock, give --in-stock.`,
    'short-history':
      panel.tracks.length > 0 &&
      (hasYears(panel)
        ? weeks < 104 &&
          `the log covers ${plural(weeks, 'week')}, so part of the year was seen only once, and a season there may be mistaken for a trend or missed.`
        : `the log covers ${plural(weeks, 'week')}, so the forecast cannot see the time of year. That takes a year and ${LEAST_OVERLAP_WEEKS} weeks, and two years are better.`),
  });
}
