import { signedFetch } from '../lib/api/client/signing.js';
import { apiRoot, type Client, createClient } from '../lib/api/client.js';

/** The client for `--remote URL`. */
export function remoteClient(remote: string): Client {
  const url = apiRoot(remote);
  return createClient({ url, fetch: signedFetch(url) });
}
