// Whatever a client is given of a log, it sends the demand alone. The code that reads logs is loaded only for one.

import { isHistory } from '../../demand/history/format/file.js';
import { checkInputName } from '../../runs/inputs.js';
import type { InputDetails, InputService, PutResult } from '../../schedule/inputs/service.js';
import { base64Of, bytesOfBase64 } from '../../vocabulary/bytes/base64.js';
import { LimitError } from '../../vocabulary/errors.js';
import { FITTED_LOG_ROOM } from '../limits.js';
import type { Ask, Call } from './transport.js';

const reader = (): Promise<typeof import('../../schedule/inputs/demand.js')> =>
  import('../../schedule/inputs/demand.js');

export function inputsOver(ask: Ask, send: (call: Call) => Promise<Uint8Array>): InputService {
  const pathOf = (name: string): string => `/v1/inputs/${checkInputName(name)}`;
  const details = async (name: string): Promise<InputDetails> => ask({ path: `${pathOf(name)}/details` });
  const inputs: InputService = {
    async put(name, given, options = {}) {
      const path = pathOf(name);
      const { replace, check } = options;
      const put = (bytes: Uint8Array, as?: 'file'): Promise<PutResult> =>
        ask({ method: 'PUT', path, query: { replace, check, as }, bytes });
      const history = isHistory(given)
        ? given
        : await (await reader()).demandIn(given, await details(name), options, inputs);
      return history ? withinRequest(history, 0, put) : put(given, 'file');
    },
    get: async (name) => send({ path: pathOf(name) }),
    details,
    async undo(name, given) {
      const version = given ?? (await details(name)).version;
      const call = { method: 'POST', path: `${pathOf(name)}/undo`, query: { version }, doneIf: 409 } as const;
      return (await ask<InputDetails | undefined>(call)) ?? details(name);
    },
    list: (query) => ask({ path: '/v1/inputs', query }),
    delete: async (name) => ask({ method: 'DELETE', path: pathOf(name), doneIf: 404 }),
  };
  return inputs;
}

/** Sends a sweep, with its history in place of an export that it holds. */
export async function sendingDemand<T>(
  spec: unknown,
  inputs: InputService,
  send: (spec: unknown) => Promise<T>,
): Promise<T> {
  const { log, ...rest } = Object(spec);
  if (typeof log?.base64 !== 'string') return send(spec);
  const fileName = String(log.fileName ?? 'log');
  const given = bytesOfBase64('log', log.base64);
  const history = isHistory(given) ? given : await (await reader()).demandOfSweep(given, fileName, rest, inputs);
  return withinRequest(history, rest.table?.base64?.length ?? 0, (bytes) =>
    send({ ...Object(spec), log: { ...log, base64: bytes === given ? log.base64 : base64Of(bytes) } }),
  );
}

/** A client cannot tell whether a gateway stands before the API, so it sends all, and less only if that is refused. */
async function withinRequest<T>(
  history: Uint8Array,
  beside: number,
  send: (bytes: Uint8Array) => Promise<T>,
): Promise<T> {
  const room = FITTED_LOG_ROOM - beside;
  try {
    return await send(history);
  } catch (error) {
    if (!(error instanceof LimitError) || history.length <= room || room <= 0) throw error;
    return send(await (await reader()).shrunk(history, room));
  }
}
