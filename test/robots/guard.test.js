import { once } from 'node:events';
import { createServer } from 'node:http';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { createGuard } from '@bad-ips/guard';
import express from 'express';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { sshFailures, startFleet } from '../support/fleet.js';
import { freePort, ROOT, Sandbox } from '../support/processes.js';
import { RELEASED, startCaddy, startNginx, visit, writeRoutes } from './site.js';

const fastify = createRequire(join(ROOT, 'packages/guard/package.json'))('fastify');
const SESSION = { headers: { cookie: 'session=real' } };
const UNSEEN = '198.19.200.7';
const sandbox = new Sandbox();
const servers = {};
let gatherer;
let hunter;

const status = async (...args) => (await visit(servers.nginx, ...args)).status;
const everywhere = async (...args) =>
  new Set(await Promise.all(Object.values(servers).map(async (port) => (await visit(port, ...args)).status)));

async function listen(handler) {
  const server = createServer(handler).listen(0, '127.0.0.1');
  await once(server, 'listening');
  sandbox.defer(() => server.close());
  return server.address().port;
}

beforeAll(async () => {
  const isLoggedIn = ({ headers }) => headers.cookie === 'session=real';
  const app = await listen((request, response) => {
    request
      .resume()
      .on('end', () => response.writeHead(request.url === '/me' && !isLoggedIn(request) ? 401 : 200).end('app'));
  });
  const guardPort = await freePort();
  const hunterConfig = `[guard]\nlisten = 127.0.0.1:${guardPort}\nsession_url = http://127.0.0.1:${app}/me\n[robots]\nreport_interval = 0.2`;
  const fleet = await startFleet(sandbox, { hunters: ['web'], hunterConfig });
  [gatherer, hunter] = [fleet.gatherer, fleet.hunters[0]];
  writeRoutes(gatherer.stateDir, [
    {
      asn: 64500,
      name: 'Example Hosting',
      class: 'Content',
      prefixes: ['198.18.0.0/22', '198.19.200.0/24', '2001:db8:5::/48'],
    },
    { asn: 64502, name: 'Example Servers', class: 'Content', prefixes: ['198.19.8.0/24', '198.19.10.0/24'] },
    { asn: 64501, name: 'Example Broadband', class: 'Eyeball', prefixes: ['203.0.113.0/24'] },
  ]);
  await gatherer.daemon.stop();
  await gatherer.start();
  const locations = `location / { client_max_body_size 5m; proxy_pass http://127.0.0.1:${app}; } location /private { deny all; }`;
  servers.nginx = (await startNginx(sandbox, { guardPort, locations, accessLog: hunter.logFile })).port;
  servers.inPlace = (await startNginx(sandbox, { guardPort, locations, inPlace: true })).port;
  servers.released = (await startNginx(sandbox, { guardPort, locations, inPlace: true, from: RELEASED })).port;
  servers.caddy = await startCaddy(sandbox, { guardPort });

  const guard = createGuard({ url: `http://127.0.0.1:${guardPort}`, refreshInterval: 100, isLoggedIn, log() {} });
  sandbox.defer(() => guard.close());
  await guard.ready;
  servers.http = await listen((request, response) => guard.middleware(request, response, () => response.end('app')));
  servers.express = await listen(express().use(guard.middleware, (_, response) => response.send('app')));
  const fast = fastify()
    .addHook('onRequest', guard.fastify)
    .all('/*', async () => 'app');
  await fast.listen({ host: '127.0.0.1', port: 0 });
  sandbox.defer(() => fast.close());
  servers.fastify = fast.server.address().port;
});
afterAll(() => sandbox.close());

test('a crawl through nginx has an unseen address of its AS refused, and told why', async () => {
  expect(await status('198.18.3.250', '/style.css')).toBe(200);
  for (let i = 0; i < 150; i++) {
    for (const page of [1, 2])
      await status(`198.18.${i % 4}.${i + 1}`, `/search/raw/night/raw/night/${i}?page=${page}`);
  }
  await expect.poll(() => everywhere(UNSEEN, '/search')).toEqual(new Set([403]));
  expect(await everywhere('2001:db8:5::9', '/search')).toEqual(new Set([403]));
  const { body } = await visit(servers.nginx, UNSEEN, '/search', { method: 'POST', body: 'q=1' });
  expect(body).toMatch(/AS64500[\s\S]*repeated path segments[\s\S]*href="\/login"/);
  const { networks } = await gatherer.json('networks');
  expect(networks.find(({ network }) => network === 'AS64500')).toMatchObject({
    name: 'Example Hosting',
    source: 'bgp.tools',
    blocked: true,
  });
});

test('logged-in users, earlier readers, open pages and other networks pass', async () => {
  const passing = [
    [UNSEEN, '/search', SESSION],
    ['198.18.3.250', '/search'],
    ['203.0.113.5', '/search'],
    ...['/login?next=/a', '/help/faq', '/robots.txt', '/.well-known/acme-challenge/x'].map((path) => [UNSEEN, path]),
  ];
  for (const request of passing) expect(await everywhere(...request), request.join(' ')).toEqual(new Set([200]));
  expect(await status('203.0.113.5', '/upload', { method: 'POST', body: Buffer.alloc(2_000_000) })).toBe(200);
  expect((await visit(servers.nginx, '203.0.113.5', '/private')).body).toMatch(/403 Forbidden/);
});

test('a crawler that loops through nginx is refused by its name in its prefix, until an operator lifts it', async () => {
  const named = (name) => ({
    headers: { 'user-agent': `Mozilla/5.0 (compatible; ${name}/1.0; +https://example.org)` },
  });
  const LOOPER = named('LoopBot');
  // The snippet of the release does not pass the User-Agent on.
  const { released: _, ...current } = servers;
  const answers = async (...args) =>
    new Set(await Promise.all(Object.values(current).map(async (port) => (await visit(port, ...args)).status)));
  for (let i = 0; i < 30; i++) await status(`198.19.8.${i + 1}`, `/a/b/a/b/${i}`, LOOPER);
  await expect.poll(() => answers('198.19.8.200', '/page', LOOPER)).toEqual(new Set([403]));
  expect((await visit(servers.nginx, '198.19.8.200', '/page', LOOPER)).body).toMatch(
    /loopbot in AS64502.*repeated path/,
  );
  const passing = [
    ['198.19.8.200', '/page'],
    ['198.19.8.200', '/page', named('OtherBot')],
    ['198.19.8.200', '/robots.txt', LOOPER],
    ['198.19.10.1', '/page', LOOPER],
  ];
  for (const request of passing) expect(await everywhere(...request), request.join(' ')).toEqual(new Set([200]));

  expect((await gatherer.json('networks')).crawlers).toMatchObject([{ name: 'loopbot', prefixes: ['198.19.8.0/24'] }]);
  expect(await gatherer.command('networks', 'AS64502')).toMatch(/loopbot +AS64502 +198.19.8.0\/24 +refused/);
  for (const node of [gatherer, hunter]) {
    const crawlers = [{ name: 'loopbot', lift: 'bad_ips unblock 198.19.8.0/24' }];
    expect(await node.json('why', '198.19.8.200')).toMatchObject({ blocked: false, crawlers });
  }
  await gatherer.command('allow', '198.19.8.7');
  await expect.poll(() => answers('198.19.8.7', '/page', LOOPER)).toEqual(new Set([200]));
  expect(await answers('198.19.8.200', '/page', LOOPER)).toEqual(new Set([403]));
  await gatherer.command('unblock', '198.19.8.0/24');
  await expect.poll(() => answers('198.19.8.200', '/page', LOOPER)).toEqual(new Set([200]));
});

test('made-up cookies, path tricks and forged hops gain nothing', async () => {
  const tricks = [
    '/login/../search',
    '/login/%2e%2e/search',
    '/login/..;/search',
    '/login%2f..%2fsearch',
    '/loginx',
    '/robots.txt/search',
    '/search?/login',
  ];
  const refused = [
    [UNSEEN, '/search', { headers: { cookie: 'session=made-up' } }],
    [UNSEEN, '/search', { headers: { 'x-forwarded-uri': '/login' } }],
    [`203.0.113.5, ${UNSEEN}`, '/search'],
    ...tricks.map((path) => [UNSEEN, path]),
  ];
  for (const request of refused) expect(await everywhere(...request), request.join(' ')).toEqual(new Set([403]));
});

test('refusals are logged, and add no badness', async () => {
  await status('198.19.200.99', '/a/b/a/b');
  await status('203.0.113.77', '/marker');
  const seen = (target) => gatherer.query('gatherer', 'SELECT 1 FROM visitors WHERE target = ?', target).length;
  await expect.poll(() => seen('203.0.113.77')).toBe(1);
  expect(seen('198.19.200.99')).toBe(0);
  expect(hunter.daemon.stderr).toMatch(/refused 198\.1\d\.\S+ its network \S+ is blocked/);
});

test('a blocked address behind Cloudflare is refused, even at the login page', async () => {
  hunter.log(sshFailures('192.0.2.66', 6));
  await expect.poll(() => everywhere('192.0.2.66, 172.64.0.1', '/login', SESSION)).toEqual(new Set([403]));
  expect(await everywhere('192.0.2.67, 172.64.0.1', '/search')).toEqual(new Set([200]));
});

test("the operator's commands reach the guard", async () => {
  const steps = [
    [['pause'], UNSEEN, 200],
    [['resume'], UNSEEN, 403],
    [['allow', '198.19.200.0/28'], UNSEEN, 200],
    [['unblock', 'AS64500'], '198.19.200.99', 200],
    [['block', 'AS64501'], '203.0.113.200', 403],
    [['block', '198.51.100.0/24'], '198.51.100.9', 403],
  ];
  for (const [command, address, expected] of steps) {
    await gatherer.command(...command);
    await expect
      .poll(() => everywhere(address, '/search'), { message: command.join(' ') })
      .toEqual(new Set([expected]));
  }
});

test('with the hunter down the site stays up, and the middleware keeps its copy', async () => {
  await hunter.daemon.stop();
  expect(await everywhere('192.0.2.1', '/search')).toEqual(new Set([200]));
  expect(await status('203.0.113.200', '/search')).toBe(200);
  expect((await visit(servers.express, '203.0.113.200', '/search')).status).toBe(403);
});
