import { parseConfig } from '@bad-ips/core/config/load';
import { describe, expect, test } from 'vitest';
import { closedPorts } from '../../dist/blocking/service-ports.js';
import { createDetection } from '../../dist/detection/detection.js';
import { DETECTORS } from '../../dist/detection/registry.js';
import { CLIENT, fixtureOf, readerOf, VICTIM } from './samples.js';

const SYSLOG = /^\w{3} [ \d]\d [\d:]{8} host \S+: /;
const journal = (MESSAGE, tag, unit, uid = '0') =>
  JSON.stringify({
    MESSAGE,
    SYSLOG_IDENTIFIER: tag,
    _UID: uid,
    _SYSTEMD_UNIT: `${unit}.service`,
    _TRANSPORT: 'stdout',
  });
const failureOf = (service) => fixtureOf(service).samples.find(({ expected }) => expected.endsWith('-auth 1')).line;

describe.each(DETECTORS.filter(({ application }) => application))('$service', ({ service, programs, units }) => {
  const lines = fixtureOf(service).samples.flatMap(({ line }) => (SYSLOG.test(line) ? [] : line));
  const read = (wrap) => {
    const reader = readerOf();
    return lines.map((line) => reader.read(wrap(line))).map((each) => each && `${each.rule} ${each.ip}`);
  };
  const wrappers = {
    "Docker's file": (log) => JSON.stringify({ log: `${log}\n`, stream: 'stdout', time: '2025-03-03T10:00:00Z' }),
    'a CRI file': (line) => `2025-03-03T10:00:00Z stdout F ${line}`,
    syslog: (line) => `Mar  3 10:00:00 host ${programs[0]}[7]: ${line}`,
    'the journal': (line) => journal(line, programs[0], units[0] ?? programs[0]),
  };

  test.each(Object.keys(wrappers))('is read in %s as in a bare file', (name) => {
    const bare = read((line) => line);
    expect(bare.join()).toContain(CLIENT);
    expect(read(wrappers[name])).toEqual(bare);
  });
});

test("an application is known by its unit, and a user's unit cannot speak for it", () => {
  const line = failureOf('paperless-ngx');
  expect(readerOf().read(journal(line, 'granian', 'paperless-webserver', '998'))?.ip).toBe(CLIENT);
  expect(readerOf().read(journal(line, 'paperless', 'user@1000', '1000'))).toBeUndefined();
});

test.each([
  ['immich', new Date(2025, 2, 3, 10).getTime()],
  ['vaultwarden', new Date(2025, 2, 3, 10, 0, 0, 120).getTime()],
  ['openldap', 0x67c57d20 * 1000],
  ['nextcloud', Date.UTC(2025, 2, 3, 10)],
  ['authelia', Date.UTC(2025, 2, 3, 10)],
])("%s's own stamp gives the time", (service, time) => {
  const reader = readerOf();
  reader.read(failureOf(service));
  expect(reader.time()).toBe(time);
});

test("an attempt that is in both an application's file and its output counts once", () => {
  const detection = createDetection(parseConfig());
  const line = failureOf('keycloak');
  const output = JSON.stringify({ log: `${line}\n`, stream: 'stdout', time: new Date(2025, 2, 3, 10) });
  const [file, container] = ['keycloak.log', 'container.log'].map((source) => detection.reader(source));
  const findings = [
    file.read(line),
    file.read(line),
    container.read(output),
    container.read(output),
    container.read(output),
  ];
  expect(findings.map(({ weight }) => weight)).toEqual([1, 1, 0, 0, 1]);
});

test('a forwarded-for list is believed only as far as trusted proxies wrote it', () => {
  const line = `WARNING: Authentication attempt from [${VICTIM}, ${CLIENT}, 192.0.2.9] for user "bob" failed.`;
  expect(readerOf().read(line).ip).toBe('192.0.2.9');
  expect(readerOf('[global]\ntrusted_proxies = 192.0.2.9').read(line).ip).toBe(CLIENT);
});

test("OpenLDAP's connections are not taken for sshd's processes", () => {
  const reader = readerOf();
  reader.read(`Mar  3 10:00:00 host sshd[1000]: Invalid user bob from ${VICTIM} port 22`);
  expect(reader.read('Mar  3 10:00:00 host slapd[7]: conn=1000 op=0 RESULT tag=97 err=49 text=')).toBeUndefined();
});

test.each(['nextcloud', 'cloud'])('[detector:%s] keeps the lines that it matches', (name) => {
  const reader = readerOf(`[detector:${name}]\npatterns = remoteAddr":"<IP>".*Login failed`);
  expect(reader.read(failureOf('nextcloud'))).toMatchObject({ rule: `${name}/failure`, ip: CLIENT });
});

test("a user's detector replaces the application of its name", () => {
  expect(readerOf('[detector:nextcloud]\npatterns = ^never <IP>$').read(failureOf('nextcloud'))).toBeUndefined();
});

test("a user's patterns can match JSON fields, which no value can shift", () => {
  const reader = readerOf(
    '[detector:shop]\njson_fields = event user client.ip\npatterns = ^denied\\t<USER>\\t<IP>\nsuccess_patterns = ^welcome\\t<USER>\\t<IP>$',
  );
  const read = (event, user) => reader.read(JSON.stringify({ client: { ip: CLIENT }, user, event }));
  expect(read('denied', 'bob')).toMatchObject({ rule: 'shop/failure', ip: CLIENT, user: 'bob' });
  expect(read('welcome', 'bob')).toMatchObject({ rule: 'shop/success', ip: CLIENT });
  expect(read('denied', `bob\t${VICTIM}\t`).ip).toBe(CLIENT);
  expect(read('other', 'bob')).toBeUndefined();
  expect(reader.read(`denied\tbob\t${CLIENT}`)).toBeUndefined();
});

test("a web application's block closes its own port and the web's, and a web server's only the web's", () => {
  const ports = (service) => closedPorts(parseConfig(), {}, service).toSorted();
  expect(ports('grafana')).toEqual(['3000/tcp', '443/tcp', '443/udp', '80/tcp']);
  expect(ports('nginx')).toEqual(['443/tcp', '443/udp', '80/tcp']);
  expect(ports('openldap')).toEqual(['389/tcp', '636/tcp']);
});
