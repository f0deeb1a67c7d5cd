import { parseConfig } from '@bad-ips/core/config/load';
import { describe, expect, test } from 'vitest';
import { createDetection } from '../../dist/detection/detection.js';
import { CLIENT, readerOf, VICTIM } from './samples.js';

const FAILED = `Failed password for root from ${CLIENT} port 4022 ssh2`;
const TIME = Date.UTC(2025, 2, 3, 10, 0, 5);
const journal = (fields) =>
  JSON.stringify({ __REALTIME_TIMESTAMP: `${TIME}000`, SYSLOG_IDENTIFIER: 'sshd', MESSAGE: FAILED, ...fields });
const access = (peer, rest = '') =>
  `${peer} - - [03/Mar/2025:11:00:05 +0100] "GET /.env HTTP/1.1" 404 1 "-" "x"${rest}`;

describe('headers', () => {
  test.each([
    `2025-03-03T11:00:05.000321+01:00 gate sshd[7]: ${FAILED}`,
    `2025-03-03T05:00:05-0500 gate sshd-session[7]: ${FAILED}`,
    `<38>1 2025-03-03T10:00:05Z gate sshd 7 - [meta note="a ] b"] ${FAILED}`,
    `<38>1 2025-03-03T10:00:05Z gate sshd 7 - -  ${FAILED}`,
    `Mon 2025-03-03 10:00:05 UTC gate sshd[7]: ${FAILED}`,
    `${TIME / 1000}.000000 gate sshd[7]: ${FAILED}`,
    journal({}),
    journal({ MESSAGE: [...Buffer.from(FAILED)] }),
    JSON.stringify({ log: `${FAILED}\r\n`, stream: 'stderr', time: '2025-03-03T10:00:05.000000123Z' }),
    access(CLIENT),
  ])('%s', (line) => {
    const reader = readerOf();
    expect(reader.read(line)?.ip).toBe(CLIENT);
    expect(reader.time()).toBe(TIME);
    expect(reader.line()).toBe(line.startsWith('{') ? FAILED : line);
  });

  test('a log without years runs on across New Year, and steps back for a late line', () => {
    const reader = readerOf();
    const times = ['Dec 31 23:59:58', 'Jan  1 00:00:03', 'Dec 31 23:59:59'].map((stamp) => {
      reader.read(`${stamp} gate sshd[7]: ${FAILED}`);
      return reader.time();
    });
    expect(times.map((time) => time - times[0])).toEqual([0, 5000, 1000]);
  });

  test('folded repeats count up to a cap, also after a long run of one tag', () => {
    const reader = readerOf();
    for (let i = 0; i < 300; i++) expect(reader.read(`Mar  3 10:00:00 gate sshd[${i}]: ${FAILED}`).weight).toBe(1);
    expect(reader.read('Mar  3 10:00:09 gate last message repeated 4 times').weight).toBe(4);
    expect(reader.read(`Mar  3 10:00:10 gate sshd[7]: message repeated 9999 times: [ ${FAILED}]`).weight).toBe(50);
    expect(reader.read(`Mar  3 10:00:11 gate cron[7]: ${FAILED}`)).toBeUndefined();
  });

  test('trailing space is ignored, but a message that sshd cut short is not believed', () => {
    const read = (message) => readerOf().read(`Mar  3 10:00:00 gate sshd[7]: ${message}`)?.ip;
    expect(read(`${FAILED}  \t`)).toBe(CLIENT);
    expect(read(`Invalid user x from ${VICTIM} port 1`.padEnd(500))).toBeUndefined();
  });

  test('an IPv6 client is read whole, whether or not a port follows', () => {
    const read = (fields) => readerOf().read(`[Mon Mar 03 10:00:00 2025] ${fields} user a not found: /`).ip;
    expect(read('[auth_basic:error] [pid 1] [client 2001:db8::1:4000]')).toBe('2001:db8::1');
    expect(read('[error] [client 2001:db8::1:4000]')).toBe('2001:db8::1:4000');
  });
});

describe("the journal's trusted fields", () => {
  const sshd = { _UID: '0', _COMM: 'sshd', _EXE: '/usr/sbin/sshd', _SYSTEMD_UNIT: 'ssh.service', _TRANSPORT: 'syslog' };
  const postfix = {
    SYSLOG_IDENTIFIER: 'postfix/smtpd',
    MESSAGE: `warning: unknown[${CLIENT}]: SASL LOGIN authentication failed: x`,
    _UID: '105',
    _SYSTEMD_UNIT: 'postfix@-.service',
  };

  test.each([sshd, postfix])("believe a service's own lines", (fields) => {
    expect(readerOf().read(journal(fields))?.weight).toBe(1);
  });

  test.each([
    ['a user in the unit, under a renamed process', { ...sshd, _UID: '1000' }],
    ['a faked login', { ...sshd, _UID: '1000', MESSAGE: FAILED.replace('Failed', 'Accepted') }],
    ['a set-uid program under another name', { ...sshd, _EXE: '/usr/bin/sudo' }],
    ['a web application', { ...postfix, _UID: '33', _COMM: 'smtpd', _SYSTEMD_UNIT: 'php-fpm.service' }],
    ["a user's mail filter", { ...postfix, _UID: '1000' }],
    ['a claimed container', { _UID: '1000', CONTAINER_ID: 'abc' }],
    ['a header inside the message', { _UID: '1000', SYSLOG_IDENTIFIER: '', MESSAGE: `gate sshd[1]: ${FAILED}` }],
    ['the kernel', { _TRANSPORT: 'kernel' }],
  ])('refuse %s', (_, fields) => {
    expect(readerOf().read(journal(fields))).toBeUndefined();
  });
});

describe('web servers', () => {
  test('a forwarded address is believed only as far as trusted proxies wrote it', () => {
    const reader = readerOf('[global]\ntrusted_proxies = 192.0.2.0/24');
    expect(reader.read(access('192.0.2.1', ` "${VICTIM}, ${CLIENT}, 192.0.2.2"`)).ip).toBe(CLIENT);
    expect(reader.read(access(CLIENT, ` "${VICTIM}"`)).ip).toBe(CLIENT);
  });

  test('a wrong password in both the error and the access log counts once', () => {
    const detection = createDetection(parseConfig());
    const findings = [
      ['error', `2025/03/03 10:00:05 [error] 1#1: *1 user "a": password mismatch, client: ${CLIENT}, server: x`],
      ['access', `${CLIENT} - a [03/Mar/2025:10:00:05 +0000] "GET / HTTP/1.1" 401 1`],
    ].map(([log, line]) =>
      detection.reader(`/var/log/nginx/${log}.log`).read(JSON.stringify({ log: line, time: new Date(TIME) })),
    );
    expect(findings.map(({ service, weight }) => `${service} ${weight}`)).toEqual(['nginx 1', 'nginx 0']);
  });

  test("a service's own file speaks for no other", () => {
    expect(readerOf('', '/var/log/nginx/error.log').read(`Mar  3 10:00:00 gate sshd[7]: ${FAILED}`)).toBeUndefined();
  });
});

describe("users' rules", () => {
  const APP = `[detector:app]
file_sources = /srv/app/*.log
journal_units = app
patterns = ^bad password for <USER> from <IP>$
  refused .*<IP>$
success_patterns = ^<USER> logged in from <IP>$
ignore_patterns = for monitor from`;

  test('match in the sources that they name', () => {
    const reader = readerOf(APP, '/srv/app/today.log');
    const failure = `2025-03-03 10:00:05 bad password for bob from ${CLIENT}`;
    expect(reader.read(failure)).toMatchObject({ rule: 'app/failure', ip: CLIENT, user: 'bob', weight: 1 });
    expect(reader.read(`bob logged in from ${CLIENT}`)).toMatchObject({ kind: 'success', weight: 0 });
    expect(reader.read(`bad password for monitor from ${CLIENT}`)).toBeUndefined();
    expect(readerOf(APP, '/srv/other.log').read(failure)).toBeUndefined();
    const entry = (unit) =>
      journal({ SYSLOG_IDENTIFIER: 'app', MESSAGE: `refused ${CLIENT}`, _UID: '1001', _SYSTEMD_UNIT: unit });
    expect(readerOf(APP, 'journal').read(entry('app.service'))?.ip).toBe(CLIENT);
    expect(readerOf(APP, 'journal').read(entry('session-1.scope'))).toBeUndefined();
  });

  test.each([CLIENT, '2001:db8::7'])('take all of %s after a greedy wildcard', (ip) => {
    expect(readerOf(APP, '/srv/app/a.log').read(`refused peer ${ip}`).ip).toBe(ip);
  });

  test('finish on a pattern that a backtracking engine would never leave', () => {
    expect(readerOf('[detector:app]\npatterns = ^(a+)+b <IP>').read(`${'a'.repeat(5000)} b ${CLIENT}`)).toBeUndefined();
  });

  test('a rule can be tuned, observed or turned off', () => {
    const read = (config) => readerOf(config).read(`Mar  3 10:00:00 gate sshd[7]: ${FAILED}`);
    expect(read('[rule:ssh/failed-password]\nweight = 3').weight).toBe(3);
    expect(read('[rule:ssh]\nmode = observe').observed).toBe(true);
    expect(read('[rule:ssh]\nmode = observe\n[rule:ssh/failed-password]\nmode = off')).toBeUndefined();
  });

  test.each([
    ['[rule:ssh/failed]\nmode = off', /config:1: unknown rule.*ssh\/failed-password/],
    ['[detector:app]\npatterns = failed', /config:1: .*<IP> exactly once/],
    ['[detector:app]\npatterns = (?=x)<IP>', /bad pattern/],
    ['[detector:app]\nweight = 2', /needs "patterns"/],
    ['[detector:ssh]\npatterns = <IP>', /built-in/],
  ])('refuse %j', (config, message) => {
    expect(() => readerOf(config)).toThrow(message);
  });
});
