import { once } from 'node:events';
import { createServer } from 'node:http';
import { connect } from 'node:net';
import { parseConfig } from '@bad-ips/core/config/load';
import { OutsideClient } from '@bad-ips/core/platform/outside-client';
import { expect, onTestFinished, test, vi } from 'vitest';
import { freePort } from '../support/processes.js';
import { fakeService } from './fake-service.js';

function clientWith(settings) {
  const client = new OutsideClient(parseConfig(settings));
  onTestFinished(() => client.stop());
  return client;
}

test('requests go through proxy_url', async () => {
  const service = await fakeService(() => [200, { known: true }]);
  const asked = [];
  const proxy = createServer().on('connect', ({ url }, socket) => {
    asked.push(url);
    socket.write('HTTP/1.1 200 OK\r\n\r\n');
    const upstream = connect(new URL(service.url).port, '127.0.0.1');
    for (const [from, to] of [
      [socket, upstream],
      [upstream, socket],
    ])
      from.on('error', () => {}).pipe(to);
  });
  await once(proxy.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void proxy.close());
  const client = clientWith(`[global]\nproxy_url = http://127.0.0.1:${proxy.address().port}`);
  expect(await client.json({ url: 'http://127.0.0.2:1/check' })).toEqual({ known: true });
  expect(asked).toEqual(['127.0.0.2:1']);
});

test('an answer over the size cap is a failure', async () => {
  const { url } = await fakeService(() => [200, { padding: 'x'.repeat(3_000_000) }]);
  await expect(clientWith('').json({ url })).rejects.toThrow(/over 2097152 bytes/);
});

test('offline, nothing is asked', async () => {
  const { url, requests } = await fakeService(() => [200, {}]);
  await expect(clientWith('[global]\noffline = 1').json({ url })).rejects.toThrow(/offline/);
  expect(requests).toEqual([]);
});

test.each(['*', 'example.net, *'])('NO_PROXY=%s turns the proxy off', async (value) => {
  const server = createServer((_, response) => response.end('{"direct":true}'));
  await once(server.listen(0, '127.0.0.2'), 'listening');
  onTestFinished(() => {
    server.close();
    vi.unstubAllEnvs();
  });
  vi.stubEnv('http_proxy', `http://127.0.0.1:${await freePort()}`);
  vi.stubEnv('no_proxy', '');
  vi.stubEnv('NO_PROXY', value);
  expect(await clientWith('').json({ url: `http://127.0.0.2:${server.address().port}` })).toEqual({ direct: true });
});
