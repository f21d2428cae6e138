import * as z from 'zod';

export const MAX_HORIZON = 400;
export const MAX_QUANTILES = 9;
/** Items × steps × figures. */
export const MAX_FORECAST_CELLS = 20_000_000;

const steps = `must be a whole number of steps from 1 to ${MAX_HORIZON}`;
const shares = `must list up to ${MAX_QUANTILES} shares from 0.001 to 0.999, such as 0.5,0.9`;

export const forecastOptionsSchema = z.object({
  horizon: z
    .int({ error: steps })
    .gte(1, steps)
    .lte(MAX_HORIZON, steps)
    .optional()
    .describe("In the log's steps. Default: four weeks of days, 13 weeks or 6 months."),
  quantiles: z
    .array(z.number({ error: shares }).gte(0.001, shares).lte(0.999, shares), { error: shares })
    .max(MAX_QUANTILES, shares)
    .optional()
    .describe('Default: 0.5 and 0.9.'),
});

export type OutlookOptions = z.output<typeof forecastOptionsSchema>;
