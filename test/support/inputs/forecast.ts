import { openForecast } from '../../../lib/forecast/stored.js';
import { momentOf } from '../../../lib/vocabulary/order-sizes.js';

/** Orders that go on unchanged. */
export function steadyForecast({ arrivalRate, orderSizes, arrivalCv, drift }, stepDays = 1) {
  const sizes = orderSizes.map(({ size, share }) => [size, share]);
  const own = { sizes, days: momentOf(orderSizes, 0), arrivalCv, pace: arrivalRate, scale: 1, drift };
  return openForecast(own, { drift: 0, sizeSpread: 0, stepDays });
}
