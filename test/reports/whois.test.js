import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { createServer as createTcpServer } from 'node:net';
import { DAY } from '@bad-ips/core/text/duration';
import { expect, test } from 'vitest';
import { lookUpWhois } from '../../apps/gatherer/dist/intel/whois/look-up.js';
import { parsePort43, referralOf } from '../../apps/gatherer/dist/intel/whois/port43.js';
import { parseRdap } from '../../apps/gatherer/dist/intel/whois/rdap.js';
import { freePort, REFERENCE_DATA } from '../support/processes.js';
import { testSandbox } from '../support/sandbox.js';
import { emptyHistory, knownHistory } from './history.js';

const NETWORK = { startAddress: '203.0.113.0', endAddress: '203.0.113.191', name: 'EXAMPLE-NET', country: 'NL' };

async function listen(sandbox, server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  sandbox.defer(() => server.close());
  return `127.0.0.1:${server.address().port}`;
}

async function startRegistries(answer) {
  const sandbox = testSandbox();
  const asked = [];
  const rdap = await listen(
    sandbox,
    createServer(({ url }, response) => {
      if (url === '/ipv4.json')
        return response.end(JSON.stringify({ services: [[['203.0.0.0/8'], [`http://${rdap}/`]]] }));
      asked.push(url);
      answer(url, response);
    }),
  );
  const whois = await listen(
    sandbox,
    createTcpServer((socket) =>
      socket.once('data', (query) => socket.end(`inetnum: ${String(query).trim()}\ndescr: By port 43\n`)),
    ),
  );
  const text = `[global]\noffline = 0\n[reporting]\nrdap_bootstrap_url = http://${rdap}/\nwhois_server = ${whois}`;
  return { asked, ...(await emptyHistory(sandbox, text)) };
}

test('RDAP follows a redirect, and its answer serves the whole block for 30 days', async () => {
  const { gatherer, clock, asked } = await startRegistries((url, response) =>
    url.startsWith('/ip/')
      ? response.writeHead(301, { location: `/moved${url}` }).end()
      : response.end(JSON.stringify(NETWORK)),
  );
  const record = { cidrs: ['203.0.113.0/25', '203.0.113.128/26'], organization: 'EXAMPLE-NET', countryCode: 'NL' };
  gatherer.reviewer.reconsider('203.0.113.7');
  expect(await lookUpWhois(gatherer, '203.0.113.7')).toEqual(record);
  expect(JSON.parse(gatherer.db.prepare('SELECT whois_data FROM ip_analysis').pluck().get())).toEqual(record);
  clock.now += 29 * DAY;
  expect(await lookUpWhois(gatherer, '203.0.113.190')).toEqual(record);
  expect(asked).toHaveLength(2);
  clock.now += 2 * DAY;
  await lookUpWhois(gatherer, '203.0.113.7');
  expect(asked).toHaveLength(4);
});

test('a registry that refuses is left alone, and port 43 answers', async () => {
  const { gatherer, asked } = await startRegistries((_, response) => response.writeHead(429).end('<html>'));
  for (const host of [7, 8]) expect((await lookUpWhois(gatherer, `203.0.113.${host}`)).organization).toBe('By port 43');
  expect(asked).toHaveLength(1);
});

test('each registry is asked once a second, and none waits for another', async () => {
  const sandbox = testSandbox();
  const asked = [];
  const services = [];
  for (const prefix of ['203.0.0.0/8', '198.0.0.0/8']) {
    const server = createServer(({ url }, response) => {
      if (url === '/ipv4.json') return response.end(JSON.stringify({ services }));
      asked.push({ url, at: performance.now() });
      response.writeHead(404).end();
    });
    services.push([[prefix], [`http://${await listen(sandbox, server)}/`]]);
  }
  const text = `[global]\noffline = 0\n[reporting]\nrdap_bootstrap_url = ${services[0][1]}\nwhois_server = 127.0.0.1:${await freePort()}`;
  const { gatherer } = await emptyHistory(sandbox, text);
  const start = performance.now();
  const addresses = ['203.0.113.1', '203.0.113.2', '203.0.113.3', '198.51.100.1'];
  await Promise.all(addresses.map((address) => lookUpWhois(gatherer, address)));
  const busy = asked.filter(({ url }) => url.includes('/203.'));
  expect(busy.map(({ at }, turn) => at - start > turn * 990)).toEqual([true, true, true]);
  expect(asked.at(-1)).toBe(busy.at(-1));
  expect(asked).toHaveLength(4);
});

test('a report shows progress, and completes when nothing answers', async () => {
  const closed = `127.0.0.1:${await freePort()}`;
  const { node } = await knownHistory(
    testSandbox(),
    `[global]\noffline = 0\n[reporting]\nrdap_bootstrap_url = http://${closed}/\nwhois_server = ${closed}`,
  );
  const { code, stdout, stderr } = await node.attempt('--report', '--whois');
  expect([code, stdout]).toEqual([0, expect.stringContaining('IP: 203.0.113.1')]);
  expect(stderr).toMatch(/whois 4\/4 .*no answer/);
});

test('placeholders are no block, and referrals lead to registries only', () => {
  expect(parseRdap({ ...NETWORK, status: ['administrative'] }, '203.0.113.7')).toBeUndefined();
  expect(parseRdap(NETWORK, '198.51.100.7')).toBeUndefined();
  expect(
    parsePort43('inetnum: 203.0.0.0/8\nnetname: NON-RIPE-NCC-MANAGED-ADDRESS-BLOCK', '203.0.113.7'),
  ).toBeUndefined();
  expect(referralOf('ReferralServer: whois://whois.ripe.net')).toBe('whois.ripe.net');
  expect(referralOf('refer: whois.example.com')).toBeUndefined();
});

test.skipIf(!REFERENCE_DATA).each([
  ['arin-v4', '74.125.225.229', 'US', /^Google/],
  ['arin-v6', '2001:4860:4860::8888', 'US', /^Google/],
  ['ripencc-v4', '62.239.237.1', 'GB', /^UDC/],
  ['ripencc-v6', '2a00:2381:ffff::1', 'GB', /^BT World/],
  ['apnic-v4', '210.107.73.73', 'KR', /^DACOM/],
  ['apnic-v6', '2001:240:10c:1::ca20:9d1d', 'JP', /Japan/],
  ['lacnic-v4', '200.57.141.161', 'MX', /^Triara/],
  ['lacnic-v6', '2801:10:c000::', 'CO', /^Universidad/],
  ['afrinic-v4', '196.11.240.215', 'ZA', /MTN|ORG-VSA1/],
  ['afrinic-v6', '2001:43f8:7b0::', 'KE', /TESPOK|ORG-TA38/],
])('the recorded answers of %s parse', (name, address, countryCode, organization) => {
  const read = (file) => readFileSync(`${REFERENCE_DATA}/services/data/${file}`, 'utf8');
  const wanted = { countryCode, organization: expect.stringMatching(organization) };
  expect(parsePort43(read(`whois/${name}.txt`), address)).toMatchObject(wanted);
  expect(parseRdap(JSON.parse(read(`rdap/${name}-old.json`)), address)).toMatchObject(wanted);
});

test.skipIf(!REFERENCE_DATA).each([
  ['arin-v4-multi-cidr', '13.105.0.1', { cidrs: ['13.64.0.0/11', '13.96.0.0/13', '13.104.0.0/14'], countryCode: 'US' }],
  ['arin-v6', '2001:4860::1', { organization: 'Google LLC', countryCode: 'US', asn: 15169 }],
  ['apnic-v4', '1.1.1.1', { cidrs: ['1.1.1.0/24'], countryCode: 'AU' }],
  ['ripencc-v4', '130.59.1.1', { cidrs: ['130.59.0.0/16'], countryCode: 'CH' }],
])('the newer RDAP answer %s parses', (name, address, wanted) => {
  expect(
    parseRdap(JSON.parse(readFileSync(`${REFERENCE_DATA}/services/data/rdap/${name}.json`)), address),
  ).toMatchObject(wanted);
});
