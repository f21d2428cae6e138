import { MAX_FILE_BYTES } from '../../input/limits.js';
import { inputSchema, pageOf } from '../answers.js';
import { download } from '../http/download.js';
import { pageQuery, type Route, route } from '../route.js';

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
    summary: 'Store or replace a table or a scenario, which sweeps and schedules read by name',
    body: { maxBytes: MAX_FILE_BYTES },
    answer: inputSchema,
    handle: ({ services, params, body }) => services.inputs.put(params.name, body as Uint8Array),
  }),
  route({
    method: 'GET',
    path: '/v1/inputs/{name}',
    operationId: 'getInput',
    summary: 'Download a stored input',
    answer: [BYTES],
    handle: async ({ services, params: { name }, request, maxResponseBytes }) =>
      download(request, { bytes: await services.inputs.get(name), name, type: BYTES }, maxResponseBytes),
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
