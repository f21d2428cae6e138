import { readdirSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { getMimeType } from 'hono/utils/mime';
import { noSuchRoute } from '../../../lib/api/app.js';
import { problemResponse, RequestError } from '../../../lib/api/problem.js';

/** The dashboard loads only its own files, runs no inline code, and talks only to the server that it came from. */
export const CONTENT_SECURITY_POLICY = [
  "default-src 'none'",
  "script-src 'self' 'wasm-unsafe-eval'",
  "style-src 'self'",
  "img-src 'self'",
  "connect-src 'self'",
  "worker-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ');

/** Serves the files that lie directly in a folder. A request only ever picks from their list; it never makes a path. */
export function createDashboard(folder: string): (request: Request) => Promise<Response> {
  const paths = new Map(filesIn(folder).map((name) => [`/${name}`, join(folder, name)]));
  return async ({ url, method }) => {
    const { pathname } = new URL(url);
    const path = paths.get(pathname === '/' ? '/index.html' : pathname);
    if (!path) return noSuchRoute(pathname);
    if (method !== 'GET' && method !== 'HEAD') {
      const message = `The dashboard's files do not take the method ${method}. The API is under /v1.`;
      return problemResponse(new RequestError('method-not-allowed', { key: 'method', message }), { allow: 'GET' });
    }
    const headers = { 'content-type': getMimeType(path) ?? 'application/octet-stream', 'cache-control': 'no-cache' };
    return new Response(await readFile(path), { headers });
  };
}

function filesIn(folder: string): string[] {
  try {
    return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => (entry.isFile() ? entry.name : []));
  } catch {
    process.stderr.write('Warning: the dashboard is not built, so only the API answers. Run: npm run build\n');
    return [];
  }
}
