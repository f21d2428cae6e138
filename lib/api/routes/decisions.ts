import * as z from 'zod';
import { PEEL } from '../../analysis/discovery/discover.js';
import { answerOrAccept, waitQuery } from '../accepted.js';
import { type Route, route, wholeParameter } from '../route.js';

const boxSchema = z.looseObject({
  limits: z.record(
    z.string(),
    z.looseObject({ from: z.number().optional(), to: z.number().optional(), p: z.number() }),
  ),
  coverage: z.number().describe('The share of the marked scenarios that lie in the box.'),
  density: z.number().describe("The share of the box's scenarios that are marked."),
  mass: z.number().describe('The share of all scenarios that lie in the box.'),
});

const share = `must be a share from ${PEEL.least} to ${PEEL.most}, such as ${PEEL.usual}`;

export const DECISION_ROUTES: Route[] = [
  route({
    method: 'GET',
    path: '/v1/sweeps/{id}/discover',
    operationId: 'discover',
    summary: 'Find the box of inputs that holds the scenarios that meet some conditions',
    query: waitQuery.extend({
      where: z
        .array(z.string(), { error: 'must say which scenarios to mark, such as fillRate<0.9' })
        .describe('The scenarios that meet all these conditions are marked.'),
      inputs: z
        .preprocess((given) => [given].flat(), z.array(z.string()))
        .optional()
        .describe('The columns that the box may limit. Default: the varied keys.'),
      peel: z
        .preprocess(
          (text) => (Number.isFinite(Number(text)) ? Number(text) : text),
          z.number({ error: share }).gte(PEEL.least, share).lte(PEEL.most, share),
        )
        .optional()
        .describe(`The share of the box that one step peels off. Default: ${PEEL.usual}.`),
      box: wholeParameter(0).optional().describe('Take this box of the path, and not the best.'),
    }),
    answer: z.looseObject({
      marked: z.number(),
      box: boxSchema.nullable().describe('Null where there is no region to find. The finding says why.'),
      path: z.array(boxSchema),
      finding: z.string(),
    }),
    waits: true,
    handle(context) {
      const { retry: _, ...query } = context.query;
      return answerOrAccept(context, (wait) => context.services.discover(context.params.id, query, wait));
    },
  }),
];
