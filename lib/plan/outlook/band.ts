// One item's forecast by the week, or by the month, as its page draws it.
import { datesAfter } from '../../demand/steps.js';
import type { ItemForecast } from '../../forecast/types.js';
import type { PlanSetting } from '../facts.js';
import type { ForecastBand } from '../types.js';

const AHEAD = { week: 26, month: 12 };
/** Demand should fall between the two in four periods of five. */
const BAND = { low: 0.1, high: 0.9 };

export function bandOf(forecast: ItemForecast, setting: PlanSetting): ForecastBand {
  const period = setting.step === 'month' ? 'month' : 'week';
  const steps = setting.step === 'day' ? setting.weekdays.length : 1;
  const dates = datesAfter(setting, setting.lastStep, AHEAD[period] * steps).filter((_, at) => at % steps === 0);
  const totals = dates.map((_, at) => forecast.total(at * steps, steps));
  return {
    ...{ period, steps, dates },
    mean: totals.map(({ mean }) => Number(mean.toPrecision(4))),
    low: totals.map((total) => total.quantile(BAND.low)),
    high: totals.map((total) => total.quantile(BAND.high)),
    ...(forecast.season && { season: [...forecast.season] }),
    outOfStock: [...forecast.outOfStock],
  };
}
