import * as z from 'zod';
import { scenarioSchema } from '../../queue/model/scenario.js';

const { serviceRate, waitingCost, orderSizes } = scenarioSchema.shape;
const isOn = (key: string): object => ({ properties: { [key]: { const: true } }, required: [key] });

/** A scenario as `parseScenario` takes it, for the OpenAPI document and for editors. It goes with `NEEDED_KEYS`. */
export const writtenScenarioSchema = scenarioSchema.extend({
  serviceRate: serviceRate.optional().describe(`${serviceRate.description} Not needed with shipFromStock.`),
  waitingCost: waitingCost
    .optional()
    .describe(`${waitingCost.description} Not needed with shipFromStock, unless there are backorders.`),
  orderSizes: z
    .union([orderSizes.unwrap(), z.string().describe('Pairs of size:share, such as "1:50 6:30 12:20".')])
    .optional()
    .describe(orderSizes.description ?? ''),
});

/** JSON Schema for the keys that only some scenarios need. */
export const NEEDED_KEYS = {
  anyOf: [
    { required: ['serviceRate', 'waitingCost'] },
    { ...isOn('shipFromStock'), anyOf: [{ required: ['waitingCost'] }, { not: isOn('backorders') }] },
  ],
};
