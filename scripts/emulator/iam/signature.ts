import { createHash, createHmac } from 'node:crypto';
import { signedForm } from '../../../lib/api/limits.js';
import type { Received } from '../loopback.js';
import { CREDENTIALS, REGION } from '../moto.js';

/** Checks Signature Version 4 as API Gateway would, against the emulator's dummy credentials. */
export function isSigned({ method, url, headers, body }: Received): boolean {
  const parts = /^AWS4-HMAC-SHA256 Credential=([^,]+), ?SignedHeaders=([^,]+), ?Signature=(\w+)$/;
  const [, credential, signedHeaders, signature] = parts.exec(headers.authorization ?? '') ?? [];
  const time = String(headers['x-amz-date']);
  const scope = [time.slice(0, 8), REGION, 'execute-api', 'aws4_request'];
  if (credential !== [CREDENTIALS.accessKeyId, ...scope].join('/')) return false;

  // A space sorts below every encoded character, so the pairs sort by name and then by value.
  const query = [...url.searchParams].map((pair) => pair.map(signedForm).join(' ')).sort();
  const canonical = [
    method,
    url.pathname.split('/').map(signedForm).join('/'),
    query.join('&').replaceAll(' ', '='),
    ...signedHeaders.split(';').map((name) => `${name}:${String(headers[name]).trim().replace(/ +/g, ' ')}`),
    '',
    signedHeaders,
    hash(body),
  ];
  const text = ['AWS4-HMAC-SHA256', time, scope.join('/'), hash(canonical.join('\n'))].join('\n');
  let key: Buffer = Buffer.from(`AWS4${CREDENTIALS.secretAccessKey}`);
  for (const part of [...scope, text]) key = createHmac('sha256', key).update(part).digest();
  return key.toString('hex') === signature;
}

function hash(data: string | Buffer): string {
  return createHash('sha256').update(data).digest('hex');
}
