import { RequestError } from '../../../lib/api/problem.js';
import { quote } from '../../../lib/vocabulary/problems.js';

const OWN_HOST = /^(127\.0\.0\.1|localhost)(:\d+)?$/i;

/**
 * The server has no login, so a page from elsewhere must not be able to use it. A foreign Host is a page that has
 * pointed its own name at 127.0.0.1; a foreign Origin, or a fetch marked cross-site, is a page that asks directly.
 * The Host may name any port, so that a forwarded port works.
 */
export function refusalOfForeign({ headers, method, url }: Request): RequestError | undefined {
  const refusal = (key: string, fix: string): RequestError =>
    new RequestError('foreign-request', { key, message: `${key} ${quote(headers.get(key) ?? '')} is refused. ${fix}` });
  const host = headers.get('host') ?? '';
  if (!OWN_HOST.test(host)) return refusal('Host', 'Use 127.0.0.1 or localhost.');
  const port = host.replace(/^[^:]*/, '');
  const fix = 'Of web pages, only the dashboard may use this server.';
  const origin = headers.get('origin');
  if (origin !== null && origin !== `http://127.0.0.1${port}` && origin !== `http://localhost${port}`) {
    return refusal('Origin', fix);
  }
  const isLinkToDashboard = method === 'GET' && new URL(url).pathname === '/';
  if (/^(cross|same)-site$/.test(headers.get('sec-fetch-site') ?? '') && !isLinkToDashboard) {
    return refusal('Sec-Fetch-Site', fix);
  }
  return undefined;
}
