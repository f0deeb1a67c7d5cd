import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { sshFailures, startFleet } from '../support/fleet.js';
import { BAD_IPS, freePort, ROOT, run, Sandbox } from '../support/processes.js';

const RULES = join(ROOT, 'infra/prometheus/alerts.yml');
const GRAFANA = join(ROOT, 'infra/grafana/bad_ips.json');
const sandbox = new Sandbox();
let fleet;
let hunterPort;
let signIn;

beforeAll(async () => {
  hunterPort = await freePort();
  fleet = await startFleet(sandbox, { hunters: ['alpha'], hunterConfig: `listen = 127.0.0.1:${hunterPort}` });
  fleet.hunters[0].log(sshFailures('203.0.113.7', 12, (n) => `invalid user <img/src=x>${n}`));
  await fleet.hunters[0].untilFleetBlocks(['203.0.113.7']);
  signIn = await fleet.gatherer.json('dashboard');
});
afterAll(() => sandbox.close());

test('the API needs the token, refuses other sites, and explains bad input', async () => {
  const authorization = `Bearer ${signIn.token}`;
  const call = (path, headers, body) =>
    fetch(`${fleet.gathererUrl}/api/${path}`, {
      headers: { ...headers, 'content-type': 'application/json' },
      ...(body && { method: 'POST', body: JSON.stringify(body) }),
    });
  const order = { target: '203.0.113.7' };
  expect((await call('report')).status).toBe(401);
  expect((await call('unblock', { authorization: 'Bearer wrong' }, order)).status).toBe(401);
  expect((await call('unblock', { authorization, 'sec-fetch-site': 'cross-site' }, order)).status).toBe(403);
  for (const path of [
    'blocks?page=0',
    'activity?range=91d',
    'activity?range=soon',
    `activity?hunter=${'a'.repeat(64)}`,
  ])
    expect((await call(path, { authorization })).status, path).toBe(400);
  expect((await (await call('block', { authorization }, { target: '127.0.0.1' })).json()).error).toMatch(
    /never blocked/,
  );
  expect((await (await call('blocks?search=203.0', { authorization })).json()).total).toBe(1);
  expect((await (await call('blocks?search=198.', { authorization })).json()).total).toBe(0);
  expect((await fetch(`${fleet.gathererUrl}/healthz`)).status).toBe(200);
});

test('promtool accepts metrics and rules, every metric in use exists, and Prometheus scrapes both roles', async () => {
  const targets = [new URL(fleet.gathererUrl).host, `127.0.0.1:${hunterPort}`];
  const pages = await Promise.all(targets.map(async (target) => (await fetch(`http://${target}/metrics`)).text()));
  for (const input of pages) {
    expect(await run(['promtool', 'check', 'metrics'], { input })).toMatchObject({ code: 0, stderr: '' });
    expect(input).not.toContain('203.0.113');
  }
  expect((await run(['promtool', 'check', 'rules', RULES])).code).toBe(0);
  const queries = [RULES, GRAFANA].map((file) => readFileSync(file, 'utf8')).join();
  for (const [name] of queries.matchAll(/bad_ips_\w+/g))
    expect(pages.join()).toContain(`# TYPE ${name.replace(/_bucket$/, '')} `);

  const shipped = readFileSync(join(ROOT, 'infra/prometheus/prometheus.yml'), 'utf8');
  const config = shipped.replace(/127\.0\.0\.1:947(\d)/g, (_, role) => targets[role]).replace('alerts.yml', RULES);
  writeFileSync(join(sandbox.dir, 'prometheus.yml'), `global:\n  scrape_interval: 1s\n${config}`);
  const address = `127.0.0.1:${await freePort()}`;
  sandbox.start(
    ['prometheus', '--config.file=prometheus.yml', '--storage.tsdb.path=tsdb', `--web.listen-address=${address}`],
    { cwd: sandbox.dir },
  );
  const scraped = async () =>
    (await (await fetch(`http://${address}/api/v1/query?query=sum(up)`)).json()).data.result[0].value[1];
  await expect.poll(scraped, { timeout: 60_000 }).toBe('2');
  const { panels } = JSON.parse(readFileSync(GRAFANA, 'utf8'));
  for (const { expr: query } of panels.flatMap(({ targets }) => targets)) {
    expect((await fetch(`http://${address}/api/v1/query?${new URLSearchParams({ query })}`)).status, query).toBe(200);
  }
});

test('the demo prints a link to a fleet under attack, with crawls, a campaign, a notice and named ASes', async () => {
  const demo = sandbox.start([...BAD_IPS, 'demo'], { env: { TMPDIR: sandbox.dir } });
  await expect.poll(() => demo.stdout, { timeout: 60_000 }).toContain('#token=');
  const [base, token] = demo.stdout.trim().split('#token=');
  const startedAt = Date.now();
  const get = async (path) =>
    (await fetch(`${base}api/${path}`, { headers: { authorization: `Bearer ${token}` } })).json();
  const latestBlock = async () => (await get('blocks')).blocks[0].at;
  await expect.poll(latestBlock, { interval: 500 }).toBeGreaterThan(startedAt);
  const eventually = (path) => expect.poll(() => get(path), { interval: 500 });
  const including = (fields) => expect.arrayContaining([expect.objectContaining(fields)]);
  await eventually('networks').toMatchObject({
    networks: including({ network: '203.0.113.0/24', name: 'Imaginary Hosting', blocked: true }),
    crawlers: [{ name: 'examplebot', asName: 'Pretend Data Centre' }],
  });
  await eventually('activity').toMatchObject({
    services: including({ name: 'web' }),
    campaigns: including({ service: 'ssh', accounts: expect.arrayContaining(['jenkins']) }),
  });
  await eventually('report?country=1').toMatchObject({
    notices: [{ user: 'fay' }],
    networks: including({ name: 'Example Broadband' }),
  });
  expect(await demo.stop()).toBe(0);
});
