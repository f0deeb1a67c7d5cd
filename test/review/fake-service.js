import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';

for (const name of Object.keys(process.env)) if (name.startsWith('ANTHROPIC_')) delete process.env[name];

/** A loopback server. `answer(request)` gives `[status, body, headers]`, or nothing to hang. */
export async function fakeService(answer) {
  const service = { answer, requests: [] };
  const server = createServer(async (incoming, response) => {
    const request = {
      method: incoming.method,
      url: incoming.url,
      headers: incoming.headers,
      body: await text(incoming),
    };
    service.requests.push(request);
    const [status, body, headers] = (await service.answer(request)) ?? [];
    if (!status) return;
    const plain = typeof body === 'string';
    response.writeHead(status, { 'content-type': plain ? 'text/html' : 'application/json', ...headers });
    response.end(plain ? body : JSON.stringify(body));
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => {
    server.close();
    server.closeAllConnections();
  });
  return Object.assign(service, { url: `http://127.0.0.1:${server.address().port}` });
}

export const LISTS_OFF = '[bad_asn]\nenabled = 0\n';
