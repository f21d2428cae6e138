import * as z from 'zod';
import { policyByName } from '../../runs/results/by-label.js';
import { policySchema, resultFileSchema } from '../../runs/storage/records.js';
import { pageOf, rowSchema } from '../answers.js';
import { download } from '../http/download.js';
import { exportResponse } from '../http/export.js';
import { pageQuery, type Route, route, textParameter, waitingRoute, wholeParameter } from '../route.js';

const PARQUET = 'application/vnd.apache.parquet';

export const selection = {
  where: z.array(z.string()).optional().describe('Conditions that must all hold, such as fillRate>=0.95.'),
  sort: textParameter().optional().describe('A column, with - before it for descending order. Default: index.'),
  columns: z
    .preprocess((given) => [given].flat(), z.array(z.string()))
    .optional()
    .describe('Only these columns, such as label,cost.'),
};

export const RESULT_ROUTES: Route[] = [
  route({
    method: 'GET',
    path: '/v1/sweeps/{id}/results',
    operationId: 'listResults',
    summary: "Page through a sweep's rows",
    query: pageQuery.extend(selection),
    answer: pageOf(rowSchema),
    handle: ({ services, params, query }) => services.sweeps.results(params.id, query),
  }),
  route({
    method: 'GET',
    path: '/v1/sweeps/{id}/results/{index}/policy',
    operationId: 'getPolicy',
    summary: "Get one scenario's policy",
    answer: policySchema,
    handle: async ({ services: { sweeps }, params }) =>
      policyByName(sweeps, await sweeps.get(params.id), { word: params.index }),
  }),
  route({
    method: 'GET',
    path: '/v1/sweeps/{id}/export',
    operationId: 'exportResults',
    summary: "Download a sweep's rows as one file",
    query: z.strictObject({
      format: z.enum(['csv', 'jsonl'], { error: 'must be csv or jsonl (for Parquet, see /files)' }).default('csv'),
      ...selection,
      limit: wholeParameter(1).optional().describe('The most rows in the file.'),
    }),
    answer: ['text/csv', 'application/jsonl'],
    handle: ({ services, params, query, maxResponseBytes }) =>
      exportResponse(services.sweeps, params.id, query, maxResponseBytes),
  }),
  waitingRoute({
    method: 'GET',
    path: '/v1/sweeps/{id}/sensitivity',
    operationId: 'getSensitivity',
    summary: "Which inputs matter, by the method that suits the sweep's design",
    answer: z.looseObject({ method: z.string(), outputs: z.record(z.string(), z.unknown()) }),
    ask: (services, id, wait) => services.sensitivity(id, wait),
  }),
  waitingRoute({
    method: 'GET',
    path: '/v1/sweeps/{id}/overview',
    operationId: 'getOverview',
    summary: "Binned or sampled data for the dashboard's pictures",
    answer: z.looseObject({}),
    ask: (services, id, wait) => services.overview(id, wait),
  }),
  route({
    method: 'GET',
    path: '/v1/sweeps/{id}/files',
    operationId: 'listFiles',
    summary: "List download links for a sweep's Parquet files",
    query: pageQuery,
    answer: pageOf(resultFileSchema),
    async handle({ services, params, query, request }) {
      const { id } = await services.sweeps.get(params.id);
      const page = await services.sweeps.files(id, query);
      const linkTo = (name: string): string => new URL(`/v1/sweeps/${id}/files/${name}`, request.url).href;
      return { ...page, items: page.items.map((file) => ({ ...file, url: file.url ?? linkTo(file.name) })) };
    },
  }),
  route({
    method: 'GET',
    path: '/v1/sweeps/{id}/files/{name}',
    operationId: 'getFile',
    summary: 'Download one Parquet file',
    answer: [PARQUET],
    handle: async ({ services, params: { id, name }, ...asked }) =>
      download(asked, { bytes: await services.resultFile(id, name), name, type: PARQUET }),
  }),
];
