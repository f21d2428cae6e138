import * as z from 'zod';
import { PEEL, peelOption } from '../../study/discovery/discover.js';
import { goalOption } from '../../study/robust/robust.js';
import { SAMPLES } from '../../study/robust/sample.js';
import { type Route, waitingRoute, wholeParameter } from '../route.js';

const boxSchema = z.looseObject({
  limits: z.record(
    z.string(),
    z.looseObject({ from: z.number().optional(), to: z.number().optional(), p: z.number() }),
  ),
  coverage: z.number().describe('The share of the marked scenarios that lie in the box.'),
  density: z.number().describe("The share of the box's scenarios that are marked."),
  mass: z.number().describe('The share of all scenarios that lie in the box.'),
});

const regretSchema = z.looseObject({
  mean: z.number().nullable().describe('Null where the rule is unstable in some scenario.'),
  worst: z.number().nullable(),
  unstable: z.number(),
});

export const DECISION_ROUTES: Route[] = [
  waitingRoute({
    method: 'GET',
    path: '/v1/sweeps/{id}/discover',
    operationId: 'discover',
    summary: 'Find the box of inputs that holds the scenarios that meet some conditions',
    query: {
      where: z
        .array(z.string(), { error: 'must say which scenarios to mark, such as fillRate<0.9' })
        .describe('The scenarios that meet all these conditions are marked.'),
      inputs: z
        .preprocess((given) => [given].flat(), z.array(z.string()))
        .optional()
        .describe('The columns that the box may limit. Default: the varied keys.'),
      peel: z
        .preprocess((text) => (Number.isFinite(Number(text)) ? Number(text) : text), peelOption)
        .optional()
        .describe(`The share of the box that one step peels off. Default: ${PEEL.usual}.`),
      box: wholeParameter(0).optional().describe('Take this box of the path, and not the best.'),
    },
    answer: z.looseObject({
      marked: z.number(),
      box: boxSchema.nullable().describe('Null where there is no region to find. The finding says why.'),
      path: z.array(boxSchema),
      finding: z.string(),
    }),
    ask: (services, id, wait, query) => services.discover(id, query, wait),
  }),
  waitingRoute({
    method: 'GET',
    path: '/v1/sweeps/{id}/robust',
    operationId: 'robust',
    summary: 'Find the one rule with the least regret, and what each input is worth to know',
    query: {
      by: goalOption().describe('Which regret is made least. Default: mean.'),
      samples: wholeParameter(SAMPLES.least, SAMPLES.most)
        .optional()
        .describe('How many scenarios to price the rule on.'),
    },
    answer: z.looseObject({
      policy: z
        .looseObject({ rates: z.array(z.array(z.number())), thresholds: z.array(z.number()) })
        .nullable()
        .describe('Null where one rule makes no sense. The finding says why.'),
      regret: regretSchema.nullable(),
      base: z.looseObject({ regret: regretSchema }).nullable(),
      worthMeasuring: z.record(z.string(), z.number()),
      finding: z.string(),
    }),
    ask: (services, id, wait, query) => services.robust(id, query, wait),
  }),
];
