import type { Rule } from '../plan/types.js';
import type { Result } from '../queue/solver/result.js';
import type { SweepService } from '../runs/service.js';
import type { Page, Row, SweepRecord } from '../runs/storage/records.js';
import type { ScheduleService } from '../schedule/service.js';
import { InputError } from '../vocabulary/errors.js';
import { quote } from '../vocabulary/problems.js';
import { inputsOver, sendingDemand } from './client/inputs.js';
import { type Ask, askUntilDone, createTransport, type Fetch } from './client/transport.js';
import { RemoteError } from './problem.js';
import type { Deployment } from './routes/deployment.js';
import type { RulesCheck } from './routes/rules.js';
import type { Services } from './services.js';

const ROWS_PER_REQUEST = 5000;

export interface Client extends Services {
  solve(scenario: unknown, options?: { method?: string }): Promise<Result>;
  deployment(): Promise<Deployment>;
  rules(id: string): Promise<Rule[]>;
  checkRules(id: string, query?: { warehouse?: string }): Promise<RulesCheck>;
  checkRulesInForce(name: string, query?: { warehouse?: string; run?: string }): Promise<RulesCheck>;
}

/**
 * The services of a stockrate API. Failures are thrown as the errors that the server raised.
 *
 * @example const { items } = await createClient({ url: 'http://127.0.0.1:4747' }).sweeps.list();
 */
export function createClient(options: { url: string; fetch?: Fetch }): Client {
  const url = apiRoot(options.url);
  const send = createTransport(url, options.fetch ?? ((target, init) => fetch(target, init)));
  const ask: Ask = async (call) => {
    const text = new TextDecoder().decode(await send(call));
    try {
      return text === '' && (call.method === 'DELETE' || call.doneIf) ? undefined : JSON.parse(text);
    } catch (cause) {
      const message = `${url} did not answer with JSON. Is that the URL of a stockrate API?`;
      throw new RemoteError('remote-failed', message, { cause });
    }
  };
  const inputs = inputsOver(ask, send);
  return {
    solve: (json, { method } = {}) => ask({ method: 'POST', path: '/v1/solve', query: { method }, json }),
    deployment: () => ask({ path: '/v1/deployment' }),
    rules: async (id) => ask({ path: `${sweepPath(id)}/rules` }),
    checkRules: async (id, query) => ask({ path: `${sweepPath(id)}/rules/check`, query }),
    checkRulesInForce: async (name, query) =>
      ask({ path: `/v1/schedules/${segment('name', name)}/rules/check`, query }),
    sweeps: sweepsOver(ask, inputs),
    sensitivity: async (id, wait) => askUntilDone(ask, { path: `${sweepPath(id)}/sensitivity` }, wait),
    overview: async (id, wait) => askUntilDone(ask, { path: `${sweepPath(id)}/overview` }, wait),
    discover: async (id, query, wait) => askUntilDone(ask, { path: `${sweepPath(id)}/discover`, query }, wait),
    robust: async (id, query, wait) => askUntilDone(ask, { path: `${sweepPath(id)}/robust`, query }, wait),
    resultFile: async (id, name) => send({ path: `${sweepPath(id)}/files/${segment('name', name)}` }),
    plans: {
      summary: async (id, wait) => askUntilDone(ask, { path: `${sweepPath(id)}/plan` }, wait),
      items: async (id, query) => ask({ path: `${sweepPath(id)}/plan/items`, query }),
      item: async (id, index) => ask({ path: `${sweepPath(id)}/plan/items/${index}` }),
      curve: async (id, wait) => askUntilDone(ask, { path: `${sweepPath(id)}/plan/curve` }, wait),
      today: async (id, json) => ask({ method: 'POST', path: `${sweepPath(id)}/today`, json }),
    },
    inputs,
    schedules: schedulesOver(ask),
  };
}

/** An API's URL without a trailing slash or `/v1`. */
export function apiRoot(text: string): string {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (!url || !/^https?:$/.test(url.protocol) || url.username || url.search) {
    const example = 'https://abc123.execute-api.eu-west-1.amazonaws.com or http://127.0.0.1:4747';
    throw new InputError({ key: 'remote', message: `--remote must be the URL of an API, such as ${example}.` });
  }
  return url.origin + url.pathname.replace(/(\/v1)?\/*$/, '');
}

function sweepsOver(ask: Ask, inputs: Services['inputs']): SweepService {
  const get = async (id: string): Promise<SweepRecord> => ask({ path: sweepPath(id) });
  // `latest` could come to mean another sweep between two attempts, or between two pages.
  const pinned = async (id: string): Promise<string> => sweepPath((await get(id)).id);
  const act = async (id: string, action: string, doneIf?: number): Promise<SweepRecord> => {
    const path = await pinned(id);
    return (await ask<SweepRecord | undefined>({ method: 'POST', path: `${path}/${action}`, doneIf })) ?? ask({ path });
  };
  return {
    get,
    estimate: (spec) => sendingDemand(spec, inputs, (json) => ask({ method: 'POST', path: '/v1/estimates', json })),
    start: (spec, { idempotencyKey = crypto.randomUUID() } = {}) =>
      sendingDemand(spec, inputs, (json) => ask({ method: 'POST', path: '/v1/sweeps', json, idempotencyKey })),
    list: (query) => ask({ path: '/v1/sweeps', query }),
    cancel: (id) => act(id, 'cancel'),
    resume: (id) => act(id, 'resume', 409),
    async delete(id, wait) {
      const path = await pinned(id).catch((error) => {
        // A damaged sweep cannot be fetched, but can be deleted.
        if (error.code !== 'damaged-record') throw error;
        return sweepPath(id);
      });
      await askUntilDone(ask, { method: 'DELETE', path, doneIf: 404 }, wait);
    },
    results: async (id, query) => ask({ path: `${sweepPath(id)}/results`, query }),
    async *rows(id, { where, sort, columns, limit = Number.POSITIVE_INFINITY } = {}) {
      const path = `${await pinned(id)}/results`;
      let cursor: string | undefined;
      for (let left = limit; left > 0; ) {
        const query = { where, sort, columns, cursor, limit: Math.min(left, ROWS_PER_REQUEST) };
        const page = await ask<Page<Row>>({ path, query });
        if (page.items.length > 0) yield page.items;
        left -= page.items.length;
        cursor = page.cursor;
        if (!cursor) return;
      }
    },
    policy: async (id, index) => ask({ path: `${sweepPath(id)}/results/${index}/policy` }),
    files: async (id, query) => ask({ path: `${sweepPath(id)}/files`, query }),
  };
}

function schedulesOver(ask: Ask): ScheduleService {
  const pathOf = (name: string): string => `/v1/schedules/${segment('name', name)}`;
  const runPath = (name: string, run: string): string => `${pathOf(name)}/runs/${segment('run', run)}`;
  return {
    create: (json, { replace } = {}) => ask({ method: 'POST', path: '/v1/schedules', query: { replace }, json }),
    list: (query) => ask({ path: '/v1/schedules', query }),
    get: async (name) => ask({ path: pathOf(name) }),
    delete: async (name) => ask({ method: 'DELETE', path: pathOf(name), doneIf: 404 }),
    run: async (name, { idempotencyKey = crypto.randomUUID(), ...json } = {}) =>
      ask({ method: 'POST', path: `${pathOf(name)}/runs`, json, idempotencyKey }),
    history: async (name, query) => ask({ path: `${pathOf(name)}/runs`, query }),
    getRun: async (name, run) => ask({ path: runPath(name, run) }),
    changes: async (name, run, query) => ask({ path: `${runPath(name, run)}/changes`, query }),
    rules: async (name, query) => ask({ path: `${pathOf(name)}/rules`, query }),
    orders: async (name, query) => ask({ path: `${pathOf(name)}/orders`, query }),
    scores: async (name, query) => ask({ path: `${pathOf(name)}/scores`, query }),
  };
}

function sweepPath(id: string): string {
  return `/v1/sweeps/${segment('id', id)}`;
}

/** Text as one step of a path. No escape keeps an empty step or a step of dots from naming another route. */
function segment(key: string, text: string): string {
  if (!/^\.{0,2}$/.test(text)) return encodeURIComponent(text);
  throw new InputError({ key, message: `${key} cannot be ${quote(text)}. Give one that the list shows.` });
}
