import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { connect } from 'node:net';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { startFleet } from '../support/fleet.js';
import { freePort, Sandbox, until } from '../support/processes.js';
import { RELEASED, startCaddy, startNginx, visit } from './site.js';

const [BLOCKED, STRANGER, OFFICE, CDN] = ['198.51.100.7', '203.0.113.5', '192.0.2.10', '172.64.0.1'];
const sandbox = new Sandbox();
const root = join(sandbox.dir, 'www');
const ANY = `satisfy any; allow ${OFFICE}; deny all; auth_basic staff; auth_basic_user_file ${root}/users;`;
const login = (password) => ({ headers: { authorization: `Basic ${btoa(`ann:${password}`)}` } });
const status = async (...args) => (await visit(...args)).status;
let guardPort;
let hunter;
let app;
let caddy;

/** For what Node's client will not send. Gives all that the server sent. */
async function send(port, head) {
  const socket = connect(port, '127.0.0.1');
  socket.write(`${head}\r\n\r\n`);
  return Buffer.concat(await socket.toArray()).toString();
}

beforeAll(async () => {
  mkdirSync(join(root, 'folder'), { recursive: true });
  writeFileSync(join(root, 'users'), 'ann:{PLAIN}right\n');
  for (const name of ['page', 'lost']) writeFileSync(join(root, name), `the ${name} file`);
  const server = createServer(async (request, response) => {
    const size = Buffer.concat(await request.toArray()).length;
    response.end(JSON.stringify({ method: request.method, url: request.url, headers: request.headers, size }));
  }).listen(0, '127.0.0.1');
  server.on('upgrade', (_, socket) =>
    socket.end('HTTP/1.1 101 OK\r\nConnection: upgrade\r\nUpgrade: chat\r\n\r\nhello'),
  );
  await once(server, 'listening');
  sandbox.defer(() => server.close());
  app = `127.0.0.1:${server.address().port}`;
  guardPort = await freePort();
  const fleet = await startFleet(sandbox, {
    hunters: ['web'],
    hunterConfig: `[guard]\nlisten = 127.0.0.1:${guardPort}`,
  });
  [hunter] = fleet.hunters;
  await fleet.gatherer.command('block', BLOCKED);
  await until('the block', async () => (await status(guardPort, BLOCKED, '/check')) === 403);
  caddy = await startCaddy(sandbox, { guardPort, site: `reverse_proxy ${app}` });
});
afterAll(() => sandbox.close());

describe('nginx, behind the front', () => {
  const files = `root ${root};`;
  const placings = {
    'the http block': { http: ANY, locations: files },
    'the front': { front: ANY, locations: files },
    "the site's block": { locations: `${files} ${ANY}` },
    'a nested location': { locations: `${files} location / { location /page { ${ANY} } }` },
    'a location of the front': { front: `location /page { ${files} ${ANY} }`, locations: files, unguarded: true },
  };

  test.each(Object.keys(placings))('"satisfy any" in %s keeps its meaning, with or without a hunter', async (name) => {
    for (const running of [true, false]) {
      const { port } = await startNginx(sandbox, {
        ...placings[name],
        guardPort: running ? guardPort : await freePort(),
      });
      const answers = [
        await status(port, STRANGER, '/page'),
        await status(port, STRANGER, '/page', { headers: { 'x-bad-ips-client': OFFICE } }),
        await status(port, STRANGER, '/page', login('wrong')),
        await status(port, STRANGER, '/page', login('right')),
        await status(port, OFFICE, '/page'),
      ];
      expect(answers).toEqual([401, 401, 401, 200, 200]);
      if (!running || placings[name].unguarded) continue;
      for (const password of ['right', 'wrong']) {
        const refusal = await visit(port, BLOCKED, '/page', login(password));
        expect(refusal).toMatchObject({ status: 403, body: expect.stringContaining('Access is blocked') });
      }
    }
  });

  test("the site's error pages, headers, internal locations and auth_request hold", async () => {
    const { port } = await startNginx(sandbox, {
      guardPort,
      http: 'error_page 403 404 /lost; add_header X-Site once;',
      locations: `${files} location /users { internal; } location /closed { deny all; }
        location /sso { auth_request /no; } location = /no { return 401; }`,
    });
    expect(await visit(port, STRANGER, '/missing')).toMatchObject({ status: 404, body: 'the lost file' });
    expect(await visit(port, STRANGER, '/closed')).toMatchObject({ status: 403, body: 'the lost file' });
    expect(await status(port, STRANGER, '/users')).toBe(404);
    expect(await status(port, STRANGER, '/sso')).toBe(401);
    expect((await visit(port, STRANGER, '/page')).headers['x-site']).toBe('once');
    expect((await visit(port, STRANGER, '/folder')).headers.location).toBe('/folder/');
    expect((await visit(port, BLOCKED, '/sso')).body).toContain('Access is blocked');
  });

  test('requests reach the application as they were sent', async () => {
    const { port } = await startNginx(sandbox, {
      guardPort,
      locations: `server_name site.test; client_max_body_size 3m; location / {
        proxy_pass http://${app}; proxy_http_version 1.1; proxy_set_header Host $http_host;
        proxy_set_header X-Real-IP $remote_addr; proxy_set_header Upgrade $http_upgrade;
        proxy_set_header Connection $http_connection; }`,
      front: 'server_name site.test;',
    });
    const url = '/a%2Fb//c?d=%20&e';
    for (const framing of [{}, { 'transfer-encoding': 'chunked' }]) {
      const headers = { host: 'site.test:8443', ...framing };
      const { body } = await visit(port, STRANGER, url, { method: 'PUT', body: Buffer.alloc(2_000_000), headers });
      const seen = { method: 'PUT', url, size: 2_000_000, headers: { host: 'site.test:8443', 'x-real-ip': STRANGER } };
      expect(JSON.parse(body)).toMatchObject(seen);
    }
    expect(await send(port, 'GET http://site.test/ HTTP/1.0\r\nHost: other.test')).toContain('"host":"site.test"');
    expect(await send(port, 'GET / HTTP/1.0')).toMatch(/^HTTP\/1.1 200/);
    expect(await send(port, 'GET / HTTP/1.1\r\nHost: a\r\nConnection: upgrade\r\nUpgrade: chat')).toMatch(
      / 101 .*hello$/s,
    );
  });
});

test('nginx, guarded in place: "satisfy any" in the http block opens nothing', async () => {
  const { port } = await startNginx(sandbox, { guardPort, inPlace: true, http: ANY, locations: `root ${root};` });
  expect(await status(port, STRANGER, '/page')).toBe(403);
});

test('nginx: a cookie that the guard cannot read gets nobody in', async () => {
  const site = { guardPort, locations: `root ${root};`, http: 'large_client_header_buffers 4 256k;' };
  for (const setUp of [{}, { inPlace: true }, { inPlace: true, from: RELEASED }]) {
    const { port } = await startNginx(sandbox, { ...site, ...setUp });
    for (const cookie of ['a=\x01', 'a'.repeat(200_000)]) {
      const answer = await send(port, `GET /page HTTP/1.0\r\nX-Forwarded-For: ${BLOCKED}\r\nCookie: ${cookie}`);
      expect(answer).toMatch(/^HTTP\/1.1 403/);
    }
  }
});

describe('Caddy', () => {
  test('the guard sees the client behind a CDN, and believes no other hop', async () => {
    expect(await status(caddy, `${BLOCKED}, ${CDN}`, '/')).toBe(403);
    expect(await status(caddy, BLOCKED, '/', { headers: { connection: 'x-forwarded-for' } })).toBe(403);
    expect(await status(caddy, [STRANGER, BLOCKED, CDN], '/')).toBe(403);
    const { status: code, body } = await visit(caddy, `${BLOCKED}, ${STRANGER}`, '/?q=1');
    expect(code).toBe(200);
    expect(JSON.parse(body)).toMatchObject({ url: '/?q=1', headers: { 'x-forwarded-for': '127.0.0.1' } });
    expect((await visit(caddy, BLOCKED, '/?bare')).body).toContain('Access is blocked');
  });

  test('the peer is the last hop that the guard is told of', async () => {
    const echo = createServer(({ headers }, response) => response.writeHead(403).end(headers['x-forwarded-for']));
    await once(echo.listen(0, '127.0.0.1'), 'listening');
    sandbox.defer(() => echo.close());
    const port = await startCaddy(sandbox, { guardPort: echo.address().port });
    expect((await visit(port, STRANGER, '/')).body).toBe(`${STRANGER}, 127.0.0.1`);
    expect(await send(port, 'GET / HTTP/1.0')).toMatch(/\s127\.0\.0\.1$/);
  });

  const floods = {
    'one large header': ['/', { 'a-large': 'a'.repeat(900_000) }],
    'a large cookie': ['/', { cookie: 'a'.repeat(900_000) }],
    'a long path': [`/${'a'.repeat(900_000)}`, {}],
    'many headers': ['/', Object.fromEntries(Array.from({ length: 3000 }, (_, i) => [`a-${i}`, 'a']))],
  };

  test.each(Object.keys(floods))('%s gets no blocked client in, then or afterwards', async (name) => {
    const [path, headers] = floods[name];
    for (let i = 0; i < 5; i++) {
      expect(await status(caddy, BLOCKED, path, { headers })).toBe(403);
      expect(await status(caddy, BLOCKED, '/')).toBe(403);
    }
  });

  test("the limit on headers is stated, holds for the released snippet, and is above a browser's needs", async () => {
    const released = await startCaddy(sandbox, { guardPort, from: RELEASED });
    const cookie = (size) => ({ headers: { cookie: 'a'.repeat(size) } });
    const refusal = await visit(released, STRANGER, '/', cookie(900_000));
    expect(refusal).toMatchObject({ status: 403, body: expect.stringContaining('128 KB') });
    expect(await status(released, STRANGER, '/', cookie(100_000))).toBe(200);
  });
});

test('a frozen hunter hangs no site, and guards again when it thaws', async () => {
  const { port: nginx } = await startNginx(sandbox, {
    guardPort,
    locations: `location / { proxy_pass http://${app}; }`,
  });
  const post = async (port) => JSON.parse((await visit(port, STRANGER, '/', { method: 'POST', body: 'q=1' })).body);
  hunter.daemon.child.kill('SIGSTOP');
  sandbox.defer(() => hunter.daemon.child.kill('SIGCONT'));
  const seen = { method: 'POST', size: 3 };
  expect(await Promise.all([post(nginx), post(caddy)])).toMatchObject([seen, seen]);
  hunter.daemon.child.kill('SIGCONT');
  for (const port of [nginx, caddy]) await expect.poll(() => status(port, BLOCKED, '/')).toBe(403);
});
