import * as z from 'zod';
import { MAX_FILE_BYTES } from '../../input/limits.js';
import { inputDetailsSchema, inputSchema, putResultSchema } from '../../schedule/inputs/service.js';
import { pageOf } from '../answers.js';
import { download } from '../http/download.js';
import { flagParameter, pageQuery, type Route, route, textParameter } from '../route.js';

const BYTES = 'application/octet-stream';

export const INPUT_ROUTES: Route[] = [
  route({
    method: 'GET',
    path: '/v1/inputs',
    operationId: 'listInputs',
    summary: 'List the stored inputs, by name',
    query: pageQuery,
    answer: pageOf(inputSchema),
    handle: ({ services, query }) => services.inputs.list(query),
  }),
  route({
    method: 'PUT',
    path: '/v1/inputs/{name}',
    operationId: 'putInput',
    summary:
      "Store a table or a scenario, or add a log's demand to a history, for sweeps and schedules to read by name",
    query: z.strictObject({
      replace: flagParameter('A log takes the place of the whole stored history, and is not added to it.'),
      as: z
        .enum(['log', 'file'], { error: 'must be log or file' })
        .optional()
        .describe('What the file is, where no schedule says. A file is stored byte for byte.'),
      check: flagParameter(
        'Refuse a file with which a schedule could not run. Without it that is a warning, except for a stock or open orders.',
      ),
    }),
    body: { maxBytes: MAX_FILE_BYTES },
    answer: putResultSchema,
    handle: ({ services, params, body, query }) =>
      services.inputs.put(params.name, body as Uint8Array, {
        as: query.as,
        replace: query.replace === 'true',
        check: query.check === undefined ? undefined : query.check === 'true',
      }),
  }),
  route({
    method: 'GET',
    path: '/v1/inputs/{name}/details',
    operationId: 'getInputDetails',
    summary: 'What is stored under a name, the period that it covers, and the schedules that read it',
    answer: inputDetailsSchema,
    handle: ({ services, params }) => services.inputs.details(params.name),
  }),
  route({
    method: 'POST',
    path: '/v1/inputs/{name}/undo',
    operationId: 'undoInput',
    summary: 'Go back to the version of an input before its last change',
    query: z.strictObject({
      version: textParameter().optional().describe('Undo only this version, so that the request is safe to repeat.'),
    }),
    answer: inputDetailsSchema,
    handle: ({ services, params, query }) => services.inputs.undo(params.name, query.version),
  }),
  route({
    method: 'GET',
    path: '/v1/inputs/{name}',
    operationId: 'getInput',
    summary: 'Download a stored input',
    answer: [BYTES],
    handle: async ({ services, params: { name }, ...asked }) =>
      download(asked, { bytes: await services.inputs.get(name), name, type: BYTES }),
  }),
  route({
    method: 'DELETE',
    path: '/v1/inputs/{name}',
    operationId: 'deleteInput',
    summary: 'Delete a stored input',
    status: 204,
    handle: ({ services, params }) => services.inputs.delete(params.name),
  }),
];
