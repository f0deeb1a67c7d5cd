import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { createGuard } from '@bad-ips/guard';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { generateKeys } from '../../packages/core/dist/protocol/signing.js';
import { parseToken } from '../../packages/core/dist/protocol/token.js';
import { DAY, HOUR, MINUTE } from '../../packages/core/dist/text/duration.js';
import { Challenge, visitOf } from '../../packages/guard/dist/challenge.js';
import { Ledger } from '../../packages/guard/dist/ledger.js';
import { Issuer, Passes } from '../../packages/guard/dist/passes.js';
import { startFleet } from '../support/fleet.js';
import { freePort, run, Sandbox, until } from '../support/processes.js';
import { answerTo, earnPass, HTML, nextOf, ticketOf } from './pass.js';
import { BROWSER, RELEASED, startCaddy, startNginx, visit, writeRoutes } from './site.js';

const [VISITOR, NEIGHBOUR, OUTCAST, ELSEWHERE] = ['198.18.0.7', '198.18.0.8', '198.18.0.66', '198.18.1.7'];
const HOLDER = { address: VISITOR, agent: BROWSER };
const AS_VISITOR = { extraHTTPHeaders: { 'x-forwarded-for': VISITOR } };
const QUIET = ['gpu', 'quic', 'background-networking', 'component-update', 'sync'].map((each) => `--disable-${each}`);
const sandbox = new Sandbox();
const servers = {};
const guardPorts = {};
let fleet;
let released;
let launch;
let browser;
/** Signs as the first hunter does, at any time. */
let issuer;

const withPass = (cookie, headers) => ({ headers: { cookie, ...headers } });
const status = async (...args) => (await visit(...args)).status;
const submit = (answer, from = VISITOR, headers = {}, port = servers.nginx) =>
  visit(port, from, `/page?bad_ips=${answer}`, { headers: { ...HTML.headers, ...headers } });
const freshTicket = async () => ticketOf(await visit(servers.nginx, VISITOR, '/page', HTML));
const ticketFrom = (ago, by = issuer) => by.grant(HOLDER, undefined, Date.now() - ago).ticket;

async function listen(handler) {
  const server = createServer(handler).listen(0, '127.0.0.1');
  await once(server, 'listening');
  sandbox.defer(() => server.close());
  return server.address().port;
}

beforeAll(async () => {
  const site = (request, response) => response.setHeader('content-type', 'text/plain').end(`app ${request.url}`);
  const app = await listen(site);
  for (const name of ['one', 'two']) guardPorts[name] = await freePort();
  writeRoutes(join(sandbox.dir, 'gatherer/state'), [
    { asn: 64500, name: 'Example Hosting', class: 'Content', prefixes: ['198.18.0.0/22', '2001:db8::/40'] },
  ]);
  const hunterConfig = (name) => `[guard]\nlisten = 127.0.0.1:${guardPorts[name]}\n[siege]\nalways = /wiki`;
  fleet = await startFleet(sandbox, { hunters: ['one', 'two'], hunterConfig });
  const { keys } = parseToken(fleet.hunters[0].token, 'hunter');
  issuer = new Issuer(keys, () => [keys.publicKey]);
  await Promise.all(['AS64500', OUTCAST].map((target) => fleet.gatherer.command('block', target)));

  const nginx = { guardPort: guardPorts.one, locations: `location / { proxy_pass http://127.0.0.1:${app}; }` };
  servers.nginx = (await startNginx(sandbox, { ...nginx, accessLog: fleet.hunters[0].logFile })).port;
  servers.inPlace = (await startNginx(sandbox, { ...nginx, inPlace: true })).port;
  released = (await startNginx(sandbox, { ...nginx, inPlace: true, from: RELEASED })).port;
  const caddy = { guardPort: guardPorts.two, site: `reverse_proxy 127.0.0.1:${app}` };
  servers.caddy = await startCaddy(sandbox, caddy);
  const guard = createGuard({ url: `http://127.0.0.1:${guardPorts.two}`, refreshInterval: 50, log() {} });
  sandbox.defer(() => guard.close());
  servers.middleware = await listen((request, response) =>
    guard.middleware(request, response, () => site(request, response)),
  );
  for (const port of Object.values(servers))
    await until(
      'the blocks',
      async () =>
        /failed logins/.test((await visit(port, OUTCAST, '/')).body) && (await status(port, VISITOR, '/')) === 403,
    );

  const executablePath = (await run(['sh', '-c', 'command -v chromium'])).stdout.trim();
  // Under a name of its own the site is no secure context, as loopback would be.
  const names = '--host-resolver-rules=MAP site.test 127.0.0.1, MAP * ~NOTFOUND';
  launch = { executablePath, args: ['--no-first-run', '--no-proxy-server', names, ...QUIET] };
  browser = await chromium.launch(launch);
  sandbox.defer(() => browser.close());
});
afterAll(() => sandbox.close());

describe('Chromium', () => {
  async function open(port, path, options) {
    const page = await browser.newPage({ ...AS_VISITOR, ...options });
    const asked = [];
    page.on('request', (request) => asked.push(request.url()));
    const url = `http://site.test:${port}${path}`;
    await page.goto(url, { waitUntil: 'commit' });
    return { page, asked, url };
  }

  test.each(['nginx', 'caddy', 'middleware'])('passes by its work through %s, and gets its page', async (name) => {
    const { page, asked, url } = await open(servers[name], '/a/b%20c?q=1&r=%2F#part');
    await page.getByText('app /a/b%20c?q=1&r=%2F').waitFor();
    expect(page.url()).toBe(url);
    expect(asked).toHaveLength(4);
    expect(await page.context().cookies()).toMatchObject([
      {
        value: expect.stringMatching(/^worked\./),
        domain: 'site.test',
        httpOnly: true,
        sameSite: 'Lax',
        secure: false,
      },
    ]);
    expect((await page.goto(new URL('/other', url).href)).status()).toBe(200);
  });

  test('reads a page under siege from a fresh address, where a crawl is refused', async () => {
    const fresh = '203.0.113.77';
    expect(await visit(servers.nginx, fresh, '/wiki/page')).toMatchObject({ status: 403 });
    expect(await status(servers.nginx, fresh, '/wiki/page', { method: 'POST' })).toBe(200);
    const { page } = await open(servers.nginx, '/wiki/page', {
      userAgent: BROWSER,
      extraHTTPHeaders: { 'x-forwarded-for': fresh },
    });
    await page.getByText('app /wiki/page').waitFor();
  });

  test('passes without JavaScript after a wait, and is offered the login meanwhile', async () => {
    const { page, url } = await open(servers.nginx, '/page', { javaScriptEnabled: false });
    expect(await page.getByRole('link', { name: 'Log in' }).getAttribute('href')).toBe('/login');
    await page.getByText('app /page').waitFor();
    expect(page.url()).toBe(url);
    expect(await page.context().cookies()).toMatchObject([{ value: expect.stringMatching(/^waited\./) }]);
  });

  test('is told that cookies are off, on a page that leads nowhere by itself', async () => {
    const profile = join(sandbox.dir, 'profile');
    mkdirSync(join(profile, 'Default'), { recursive: true });
    const blockAll = { profile: { default_content_setting_values: { cookies: 2 } } };
    writeFileSync(join(profile, 'Default/Preferences'), JSON.stringify(blockAll));
    const context = await chromium.launchPersistentContext(profile, { ...launch, ...AS_VISITOR });
    sandbox.defer(() => context.close());
    const [page] = context.pages();
    await page.goto(`http://site.test:${servers.nginx}/page`, { waitUntil: 'commit' });
    await page.getByRole('heading', { name: 'Cookies are needed' }).waitFor();
    expect(await page.getByRole('link').allTextContents()).toEqual(['Try again', 'Log in']);
    expect(await page.locator('script, meta[http-equiv]').count()).toBe(0);
  });

  test('stays on the site when the path looks like another site', async () => {
    const { page, url } = await open(servers.nginx, '//other.test/x');
    await page.getByText('app //other.test/x').waitFor();
    expect(page.url()).toBe(url);
  });
});

test('the return address is the page itself, and stays text', async () => {
  const paths = [
    '/',
    '//other.test',
    '/\\other.test',
    '/javascript:alert(1)',
    '/a?b=//other.test/c',
    '/a?',
    `/"><b>'?'"><b>`,
  ];
  for (const path of paths) {
    const page = await visit(servers.middleware, VISITOR, path, HTML);
    const here = new URL(`http://site.test${path}`);
    const next = new URL(nextOf(page), here);
    expect(next.origin, path).toBe('http://site.test');
    if (!path.includes('\\')) expect(next.href.replace(/[?&]bad_ips=.*/, '')).toBe(here.href);
    expect(page.body).not.toContain('<b>');
  }
});

test('only a GET for HTML from a blocked network is challenged', async () => {
  for (const [name, port] of Object.entries(servers)) {
    const page = await visit(port, VISITOR, '/page', HTML);
    expect(page, name).toMatchObject({ status: 403, headers: { 'cache-control': 'private, no-store' } });
    expect(page.body).toMatch(/Checking your browser.*AS64500.*href="\/login"/s);
    const plain = [
      [VISITOR, '/page', { headers: { accept: '*/*' } }],
      [VISITOR, '/page', { ...HTML, method: 'POST', body: 'a=1' }],
      [VISITOR, `/${'a'.repeat(7000)}`, HTML],
      [VISITOR, '/login&bad_ips=kept'],
      [OUTCAST, '/page', HTML],
    ];
    for (const request of plain) expect((await visit(port, ...request)).body, name).toContain('Access is blocked');
  }
  expect((await visit(released, VISITOR, '/page', HTML)).body).toContain('Access is blocked');
});

test('a pass works on every hunter and for any request, but only for its network and browser', async () => {
  for (const from of Object.values(servers)) {
    const pass = await earnPass(from, VISITOR);
    for (const port of Object.values(servers)) {
      await expect.poll(() => status(port, NEIGHBOUR, '/page', withPass(pass))).toBe(200);
      expect(await status(port, VISITOR, '/', { ...withPass(`bad_ips_pass=x; a=b; ${pass}`), method: 'POST' })).toBe(
        200,
      );
      const refused = [
        [OUTCAST, '/page', withPass(pass)],
        [ELSEWHERE, '/page', withPass(pass)],
        [VISITOR, '/page', withPass(pass, { 'user-agent': 'Other' })],
        [VISITOR, '/page', withPass(pass.replace('worked', 'waited'))],
        [VISITOR, '/page', withPass(pass.replace(/[\w-]{86}$/, 'A'.repeat(86)))],
        [VISITOR, '/page', withPass(`bad_ips_pass=${ticketFrom(0)}`)],
      ];
      for (const request of refused) expect(await status(port, ...request), JSON.stringify(request)).toBe(403);
    }
  }
  const pass = withPass(await earnPass(servers.nginx, '2001:db8:5:1::9'));
  expect(await status(servers.nginx, '2001:db8:5:2::1', '/', pass)).toBe(200);
  expect(await status(servers.nginx, '2001:db8:6:1::9', '/', pass)).toBe(403);
});

test('a wrong, early, replayed, expired or foreign answer gets no pass', async () => {
  const right = answerTo(await freshTicket());
  const stranger = new Issuer(generateKeys(), () => []);
  const failing = {
    wrong: [right.replace(/(~\d+){2}$/, '~0~0')],
    short: [right.replace(/~\d+$/, '')],
    "another ticket's": [(await freshTicket()) + right.slice(right.indexOf('~'))],
    early: [await freshTicket()],
    backdated: [(await freshTicket()).replace(/\d{13}/, Date.now() - MINUTE)],
    expired: [answerTo(ticketFrom(5 * MINUTE))],
    "another fleet's": [answerTo(ticketFrom(0, stranger))],
    "another network's": [right, ELSEWHERE],
    "another browser's": [right, VISITOR, { 'user-agent': 'Other' }],
  };
  const expectFailure = ({ headers, body }, name) => {
    expect(headers['set-cookie'], name).toBeUndefined();
    expect(body, name).toContain('The check failed');
  };
  for (const [name, request] of Object.entries(failing)) expectFailure(await submit(...request), name);
  for (const answer of [right, answerTo(ticketFrom(4 * MINUTE))]) {
    expect((await submit(answer)).headers['set-cookie']).toHaveLength(1);
    expectFailure(await submit(answer), 'replayed');
  }
  const secure = await submit(ticketFrom(MINUTE), VISITOR, { 'x-forwarded-proto': 'https' }, servers.middleware);
  expect(secure.headers['set-cookie'][0]).toMatch(/; Secure$/);
});

test('a pass runs out by its requests, and its answer gains no more from another hunter', async () => {
  const ticket = ticketFrom(MINUTE);
  const passFrom = async (port) => withPass((await submit(ticket, VISITOR, {}, port)).headers['set-cookie'][0]);
  const pass = await passFrom(servers.nginx);
  let served = 0;
  while (served < 600 && (await status(guardPorts.one, VISITOR, '/check', pass)) === 204) served++;
  expect(served).toBe(500);
  const again = await passFrom(servers.caddy);
  expect(await status(servers.nginx, VISITOR, '/page', again)).toBe(403);
});

test('a pass runs out by its time, though it was checked before', () => {
  const { publicKey } = parseToken(fleet.hunters[0].token, 'hunter').keys;
  const passes = new Passes(() => [publicKey]);
  for (const [answer, lasts] of [
    [ticketFrom(MINUTE), HOUR],
    [answerTo(ticketFrom(MINUTE)), DAY],
  ]) {
    const { token } = issuer.grant(HOLDER, answer).pass;
    expect(passes.use(token, HOLDER, 1, Date.now() + lasts - 2 * MINUTE)).toBe(true);
    expect(passes.use(token, HOLDER, 1, Date.now() + lasts)).toBe(false);
  }
});

test('a token that has been forgotten does not count as new', () => {
  const ledger = new Ledger();
  for (let issued = 1; issued <= 100_001; issued++) ledger.add(`${issued}`, { issued });
  expect([ledger.get('50000'), ledger.get('50001')]).toEqual([undefined, { issued: 50_001 }]);
  expect(ledger.add('50000', { issued: 50_000 })).toBe(false);
});

test('a crawler that is refused by name is offered no challenge, and no pass helps it', async () => {
  const keys = generateKeys();
  const own = new Issuer(keys, () => [keys.publicKey]);
  const challenge = new Challenge(() => [keys.publicKey], own.grant.bind(own));
  const cookie = `bad_ips_pass=${own.grant(HOLDER, ticketFrom(MINUTE, own)).pass.token}`;
  const request = visitOf('/', 'GET', { ...HTML.headers, 'user-agent': BROWSER, cookie });
  const refusal = (crawler) => ({ address: VISITOR, until: Date.now(), network: { key: 'k', reason: 'r', crawler } });
  expect([undefined, 'loopbot'].map((name) => challenge.admits(request, refusal(name)))).toEqual([true, false]);
  expect((await challenge.reply(request, refusal('loopbot'), {})).body).toContain('Access is blocked');
});

test("no secret key is in the guard's list, and a revoked hunter's passes end", async () => {
  const list = (await visit(guardPorts.two, VISITOR, '/list')).body;
  for (const { token } of fleet.hunters) {
    const { publicKey, secretKey } = parseToken(token, 'hunter').keys;
    expect([list.includes(publicKey), list.includes(secretKey)]).toEqual([true, false]);
  }
  const pass = withPass(await earnPass(servers.nginx, VISITOR));
  const answers = () =>
    Promise.all([servers.caddy, servers.middleware].map((port) => status(port, VISITOR, '/', pass)));
  expect(await answers()).toEqual([200, 200]);
  await fleet.gatherer.command('revoke', 'one');
  await expect.poll(answers).toEqual([403, 403]);
});

test('with its hunter down, the middleware honours passes and shows others the plain refusal', async () => {
  const pass = withPass(await earnPass(servers.middleware, VISITOR));
  await fleet.hunters[1].daemon.stop();
  expect(await status(servers.middleware, VISITOR, '/', pass)).toBe(200);
  expect((await visit(servers.middleware, VISITOR, '/', HTML)).body).toContain('Access is blocked');
});
