import { createClient } from '../lib/api/client.js';
import { go, linkTo } from './route.js';

/** The server that sent the page. With `--remote` it signs and forwards each request, so no credential is here. */
export const api = createClient({ url: location.origin });

/** Starts a sweep, shows it, and gives its ID. */
export async function startAndShow(spec: object): Promise<string> {
  const { id } = await api.sweeps.start(spec);
  go(linkTo(['sweeps', id]));
  return id;
}
