import { createHash, createHmac } from 'node:crypto';
import { afterAll, afterEach, beforeEach, expect, it, vi } from 'vitest';
import { signedFetch } from '../../../lib/api/client/signing.js';

const chain = vi.hoisted(() => vi.fn());
vi.mock('@aws-sdk/credential-provider-node', () => ({ defaultProvider: () => chain }));

const GATEWAY = 'https://abc123.execute-api.eu-west-1.amazonaws.com';
const network = vi.fn(async () => new Response());

// No request leaves the process.
beforeEach(() => {
  vi.clearAllMocks();
  vi.stubGlobal('fetch', network);
  chain.mockResolvedValue({ accessKeyId: 'AKID', secretAccessKey: 'secret', sessionToken: 'token' });
});

afterAll(() => vi.doUnmock('@aws-sdk/credential-provider-node'));

afterEach(() => {
  vi.unstubAllGlobals();
  vi.unstubAllEnvs();
});

async function sent(root, path = '/v1/sweeps', init = { method: 'GET' }) {
  await signedFetch(root)(root + path, init);
  const [url, { headers }] = network.mock.lastCall;
  return { url: new URL(url), headers: new Headers(headers) };
}

it("signs as AWS's description of Signature Version 4 says, for the region in the URL", async () => {
  const body = new TextEncoder().encode('{}');
  const { url, headers } = await sent(GATEWAY, '/v1/x?where=label%3Da+b*&sort=-cost&where=cost%3E1', {
    method: 'POST',
    body,
  });
  const query = 'sort=-cost&where=cost%3E1&where=label%3Da%20b%2A';
  expect(url.search).toBe(`?${query}`);
  const time = headers.get('x-amz-date');
  const scope = `${time.slice(0, 8)}/eu-west-1/execute-api/aws4_request`;
  const names = 'host;x-amz-date;x-amz-security-token';
  const hash = (data) => createHash('sha256').update(data).digest('hex');
  const lines = `host:${url.host}\nx-amz-date:${time}\nx-amz-security-token:token\n`;
  const request = ['POST', '/v1/x', query, lines, names, hash(body)].join('\n');
  const steps = [...scope.split('/'), ['AWS4-HMAC-SHA256', time, scope, hash(request)].join('\n')];
  const signature = steps.reduce((key, step) => createHmac('sha256', key).update(step).digest(), 'AWS4secret');
  expect(headers.get('authorization')).toBe(
    `AWS4-HMAC-SHA256 Credential=AKID/${scope}, SignedHeaders=${names}, Signature=${signature.toString('hex')}`,
  );
});

it('takes the region of a custom domain from the environment, or asks for it', async () => {
  vi.stubEnv('AWS_REGION', 'ap-south-1');
  expect((await sent('https://plan.example')).headers.get('authorization')).toContain('/ap-south-1/execute-api/');
  vi.stubEnv('AWS_REGION', '');
  vi.stubEnv('AWS_DEFAULT_REGION', '');
  expect(() => signedFetch('https://plan.example')).toThrow('Set AWS_REGION');
});

it('never asks the credential chain for a loopback URL, and needs no credentials there', async () => {
  expect((await sent('http://127.0.0.1:4747')).headers.get('authorization')).toContain('Credential=testing/');
  vi.stubEnv('AWS_ACCESS_KEY_ID', '');
  expect((await sent('http://localhost:4747')).headers.has('authorization')).toBe(false);
  expect(chain).not.toHaveBeenCalled();
});

it('sends nothing without credentials, or in the clear', async () => {
  chain.mockRejectedValue(new Error('Could not load credentials from any providers'));
  await expect(sent(GATEWAY)).rejects.toThrow(/no AWS credentials.*AWS_PROFILE/);
  expect(() => signedFetch('http://plan.example')).toThrow('Use https://');
  expect(network).not.toHaveBeenCalled();
});
