import { once } from 'node:events';
import { createServer } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';

/** A loopback server that keeps its requests. `reply` gives `{ status, headers, body }`, or nothing to hang up. */
export async function fakeApi(reply) {
  const requests = [];
  const server = createServer(async (incoming, outgoing) => {
    const { method, url, headers } = incoming;
    const request = { method, url, headers, body: await buffer(incoming) };
    const answer = await reply(request, requests.push(request));
    if (!answer) return incoming.socket.destroy();
    const { status = 200, body = '' } = answer;
    outgoing.writeHead(status, answer.headers).end(body.constructor === Object ? JSON.stringify(body) : body);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  return { url: `http://127.0.0.1:${server.address().port}`, requests };
}
