import { execFile } from 'node:child_process';
import { DynamoDBClient, paginateScan } from '@aws-sdk/client-dynamodb';
import { afterAll, afterEach, beforeAll, expect, vi } from 'vitest';
import { signedFetch } from '../../lib/api/client/signing.js';
import { createClient } from '../../lib/api/client.js';
import { AwsStore } from '../../lib/store/aws/aws-store.js';
import { startEmulator } from '../../scripts/emulator/emulator.js';
import { resourcesOf } from '../../scripts/emulator/template.js';
import { CLI } from '../support/commands/command.js';

export const PATIENTLY = { timeout: 120_000, interval: 1_000 };

/** Runs the built command. It must not block this process, which answers its requests. */
export function command(cwd, ...args) {
  return new Promise((resolve) => {
    execFile(process.execPath, [CLI, ...args], { cwd, maxBuffer: 1 << 28 }, (error, stdout, stderr) =>
      resolve({ status: error?.code ?? 0, stdout, stderr, json: () => JSON.parse(stdout) }),
    );
  });
}

/** The emulated stack, for the tests of one file. A test fails if any call in it was not allowed by the template. */
export function useStack(props, options = {}) {
  const stack = { logs: [] };
  const denied = [];
  beforeAll(async () => {
    const emulator = await startEmulator({
      props,
      ...options,
      requireSignature: true,
      onCall: (call) => call.allowed || denied.push(call),
      onLog: (line) => stack.logs.push(line),
    });
    const { url, template, moto } = emulator;
    const { Variables } = resourcesOf(template, 'AWS::Lambda::Function')[0].properties.Environment;
    const send = signedFetch(url);
    Object.assign(stack, emulator, {
      api: createClient({ url, fetch: send }),
      request: (path, init) => send(url + path, init),
      remote: (cwd, ...args) => command(cwd, ...args, '--remote', url),
      table: Variables.STOCKRATE_TABLE,
      store: new AwsStore({
        bucket: Variables.STOCKRATE_BUCKET,
        table: Variables.STOCKRATE_TABLE,
        connection: moto.connection,
      }),
    });
  });
  afterEach(() => {
    stack.hooks.aroundInvoke = undefined;
    stack.hooks.aroundCall = undefined;
    stack.hooks.isUnreachable = undefined;
    expect(stack.takeDenied()).toEqual([]);
  });
  afterAll(() => stack.close?.());

  stack.takeDenied = () => denied.splice(0);
  /** The key of every object and item. */
  stack.contents = async () => {
    const names = [];
    for await (const { key } of stack.store.files.list('')) if (!key.startsWith('map-runs/')) names.push(key);
    for await (const { Items } of paginateScan(
      { client: new DynamoDBClient(stack.moto.connection) },
      { TableName: stack.table },
    )) {
      names.push(...Items.map(({ pk, sk }) => `${pk.S} ${sk.S}`));
    }
    return names;
  };
  stack.ended = async (id) => {
    await vi.waitUntil(async () => !/queued|running/.test((await stack.api.sweeps.get(id)).status), PATIENTLY);
    return stack.api.sweeps.get(id);
  };
  stack.rows = async (id, query = {}) => {
    const rows = [];
    let cursor = '';
    do {
      const page = await stack.api.sweeps.results(id, { limit: 250, ...query, cursor: cursor || undefined });
      rows.push(...page.items);
      cursor = page.cursor;
    } while (cursor);
    return rows;
  };
  stack.logged = (message) => stack.logs.map((line) => JSON.parse(line)).filter((line) => line.message === message);
  return stack;
}
