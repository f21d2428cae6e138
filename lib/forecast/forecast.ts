// The forecast that plans use.
import { MEAN_RATE_REMARK } from '../demand/fitting/notes.js';
import type { Warning } from '../vocabulary/errors.js';
import { formatNumber } from '../wording/numbers.js';
import { STEADY, type SteadyItem, type SteadyShared } from './steady.js';
import type { Catalogue, CatalogueForecast, ItemForecast, PastItem } from './types.js';

export type SharedForecast = SteadyShared;
export type OwnForecast = SteadyItem;

/** The forecast's difference from the mean that is worth saying. */
const NOTABLE_SHIFT = 0.1;
/** With this drift, one item in six sells twice its usual amount or more. */
const WIDE_DRIFT = 0.7;

/** What is pooled comes from the whole catalogue, so an item's forecast does not depend on which items are planned. */
export function forecastCatalogue(catalogue: Catalogue): CatalogueForecast<SharedForecast, OwnForecast> {
  const { shared, items } = STEADY.forecast(catalogue);
  return {
    shared,
    items: items.map((own, at) => ({ own, notes: notesOn(catalogue.items[at], own) })),
    habits: { drift: shared.drift, sizeSpread: shared.sizeSpread },
    warnings: [],
  };
}

export function openForecast(own: OwnForecast, shared: SharedForecast): ItemForecast {
  return STEADY.open(own, shared);
}

/** The fit's notes are among them. */
function notesOn({ demandRate, notes }: PastItem, { pace, scale, drift }: SteadyItem): Warning[] {
  const shift = pace * scale;
  const isShifted = demandRate > 0 && Math.abs(shift - 1) > NOTABLE_SHIFT;
  const [demand, mean] = [shift * demandRate, demandRate].map((rate) => formatNumber(rate, 3));
  const own = {
    'recent-demand':
      isShifted &&
      `Recent weeks were ${shift > 1 ? 'busier' : 'quieter'}, so the rule is for ${demand} items a day and not for the mean of ${mean}.`,
    'uncertain-demand':
      drift >= WIDE_DRIFT &&
      `Uncertain demand: it may well turn out ${formatNumber(Math.exp(drift), 2)} times higher or lower, and the fill rate then falls short. Plan again each month.`,
  };
  return [
    ...Object.entries(own).flatMap(([code, message]) => (message ? { code, message } : [])),
    ...notes.map(({ code, message }) => ({
      code,
      message: isShifted ? message.replace(MEAN_RATE_REMARK, '') : message,
    })),
  ];
}
