import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { request } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { setTimeout } from 'node:timers/promises';
import { StockrateError } from '../../lib/vocabulary/errors.js';
import { listen, type Received, type Reply } from './loopback.js';

const START_SECONDS = 120;
const HOW_TO_INSTALL =
  "Install it with `pipx install 'moto[server]'` or `pip install 'moto[server]'` (version 5.2 or later), so that moto_server is on your PATH.";

/** moto's own account, and credentials that are good for nothing else. */
export const ACCOUNT = '123456789012';
export const REGION = 'us-east-1';
export const CREDENTIALS = { accessKeyId: 'testing', secretAccessKey: 'testing' };

export interface Moto {
  /** For an SDK client. */
  connection: { endpoint: string; region: string; credentials: typeof CREDENTIALS };
  forward(request: Received): Promise<Reply>;
  /** Calls an operation of a service that speaks JSON, such as `AmazonSQS.SendMessage` of `sqs`. */
  call(service: string, target: string, input: object, account?: string): Promise<Reply>;
  close(): Promise<void>;
}

/** Starts moto on loopback. Its state machines really run, and make their calls to `callbackPort`. */
export async function startMoto(callbackPort?: number): Promise<Moto> {
  const { url, port, close: release } = await listen(async () => ({ status: 503 }));
  await release();

  const inherited = Object.entries(process.env).filter(([name]) => !/^(AWS_|MOTO_)|_proxy$/i.test(name));
  const moto = spawn('moto_server', ['-H', '127.0.0.1', '-p', String(port)], {
    env: {
      ...Object.fromEntries(inherited),
      MOTO_PORT: String(callbackPort ?? port),
      AWS_EC2_METADATA_DISABLED: 'true',
    },
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  await once(moto, 'spawn').catch((cause) => {
    throw new StockrateError('no-moto', `The emulator needs moto, which was not found. ${HOW_TO_INSTALL}`, { cause });
  });
  let lastWords = '';
  moto.stderr.on('data', (text) => {
    lastWords = (lastWords + text).slice(-1_000);
  });
  const exited = once(moto, 'close');
  const kill = (): boolean => moto.kill('SIGKILL');
  process.once('exit', kill);
  const close = async (): Promise<void> => {
    process.off('exit', kill);
    kill();
    await exited;
  };

  const deadline = Date.now() + START_SECONDS * 1_000;
  while (!(await configure(url))) {
    if (moto.exitCode !== null || Date.now() > deadline) {
      await close();
      throw new StockrateError('no-moto', `moto did not start. ${HOW_TO_INSTALL}\n${lastWords}`);
    }
    await setTimeout(200);
  }
  return {
    connection: { endpoint: url, region: REGION, credentials: CREDENTIALS },
    forward: (received) => forward(port, received),
    call: (service, target, input, account = ACCOUNT) =>
      forward(port, {
        method: 'POST',
        url: new URL(url),
        headers: {
          // moto reads the region and the service from this, and checks no signature.
          authorization: `AWS4-HMAC-SHA256 Credential=${CREDENTIALS.accessKeyId}/20260101/${REGION}/${service}/aws4_request`,
          'content-type': 'application/x-amz-json-1.0',
          'x-amz-target': target,
          'x-moto-account-id': account,
        },
        body: Buffer.from(JSON.stringify(input)),
      }),
    close,
  };
}

async function configure(url: string): Promise<boolean> {
  const reply = await fetch(`${url}/moto-api/config`, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify({ stepfunctions: { execute_state_machine: true } }),
  }).catch(() => undefined);
  return reply?.ok ?? false;
}

async function forward(port: number, { method, url, headers, body }: Received): Promise<Reply> {
  const { expect, 'transfer-encoding': chunked, ...kept } = headers;
  const path = url.pathname + url.search;
  const sent = request({ host: '127.0.0.1', port, method, path, headers: { ...kept, 'content-length': body.length } });
  const [reply] = await once(sent.end(body), 'response');
  const { connection, 'transfer-encoding': alsoChunked, ...replyHeaders } = reply.headers;
  return { status: reply.statusCode, headers: replyHeaders, body: await buffer(reply) };
}
