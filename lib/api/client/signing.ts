import { AwsV4Signer } from 'aws4fetch';
import { InputError } from '../../vocabulary/errors.js';
import { signedForm } from '../limits.js';
import { RemoteError } from '../problem.js';
import type { Fetch } from './transport.js';

interface Credentials {
  accessKeyId: string;
  secretAccessKey: string;
  sessionToken?: string;
}

/**
 * A `fetch` that signs requests to an API with Signature Version 4, by the usual AWS credential chain. The region
 * comes from the URL, or else from the environment. `stockrate serve` checks no signature, so on loopback a request is
 * signed only with credentials that are in the environment, and nothing else is asked for any.
 */
export function signedFetch(url: string): Fetch {
  const loopback = isLoopback(url);
  if (!loopback && new URL(url).protocol !== 'https:') {
    const message = `--remote ${url} would send a signed request unencrypted. Use https://.`;
    throw new InputError({ key: 'remote', message });
  }
  const region = signingRegion(url);
  const credentials = loopback ? async () => fromEnvironment() : fromChain();
  const cache = new Map<string, ArrayBuffer>();
  return async (target, init) => {
    const keys = await credentials();
    if (!keys) return fetch(target, init);
    const { method, headers, body } = init;
    const signing = { ...keys, service: 'execute-api', region, cache };
    const signed = await new AwsV4Signer({ url: canonical(target), method, headers, body, ...signing }).sign();
    return fetch(signed.url, { ...init, headers: signed.headers });
  };
}

/** The region that requests to this API are signed for. */
export function signingRegion(url: string): string {
  const { env } = process;
  const inUrl = /\.execute-api\.([a-z0-9-]+)\.(amazonaws\.com|api\.aws)(\.cn)?$/.exec(new URL(url).hostname)?.[1];
  const region = inUrl || env.AWS_REGION || env.AWS_DEFAULT_REGION || (isLoopback(url) ? 'us-east-1' : undefined);
  if (region) return region;
  const message = `--remote ${url} does not name an AWS region. Set AWS_REGION to the region of the API.`;
  throw new InputError({ key: 'remote', message });
}

function isLoopback(url: string): boolean {
  return /^(localhost|127(\.\d+){3}|\[::1\])$/.test(new URL(url).hostname);
}

function fromEnvironment(): Credentials | undefined {
  const { AWS_ACCESS_KEY_ID: accessKeyId, AWS_SECRET_ACCESS_KEY: secretAccessKey, AWS_SESSION_TOKEN } = process.env;
  return accessKeyId && secretAccessKey ? { accessKeyId, secretAccessKey, sessionToken: AWS_SESSION_TOKEN } : undefined;
}

/** The chain remembers what it found, and renews it before it expires. */
function fromChain(): () => Promise<Credentials> {
  let provider: (() => Promise<Credentials>) | undefined;
  return async () => {
    provider ??= (await import('@aws-sdk/credential-provider-node')).defaultProvider();
    try {
      const { accessKeyId, secretAccessKey, sessionToken } = await provider();
      return { accessKeyId, secretAccessKey, sessionToken };
    } catch (cause) {
      const fix = 'Set AWS_PROFILE, or AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY, or run: aws sso login';
      const message = `There are no AWS credentials to sign with (${(cause as Error).message}). ${fix}`;
      throw new RemoteError('no-credentials', message, { cause });
    }
  };
}

/** The query is sent exactly as it is signed, so that nothing hangs on how a gateway reads `+` or a repeated key. */
function canonical(target: string): string {
  const url = new URL(target);
  // A space sorts before every character that is left unescaped, so this orders by key and then by value.
  const pairs = [...url.searchParams].map(([key, value]) => `${signedForm(key)} ${signedForm(value)}`).sort();
  url.search = pairs.map((pair) => pair.replace(' ', '=')).join('&');
  return url.href;
}
