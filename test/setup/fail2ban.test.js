import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { loadConfig } from '@bad-ips/core/config/load';
import { DAY, FOR_EVER, HOUR, MINUTE } from '@bad-ips/core/text/duration';
import Sqlite from 'better-sqlite3';
import { afterEach, beforeEach, expect, test } from 'vitest';

let folder;
let file;
beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'bad-ips-setup-'));
  file = join(folder, 'badips.conf');
});
afterEach(() => rmSync(folder, { recursive: true }));

const run = (args) => spawnSync('node', ['apps/cli/dist/main.js', '-c', file, ...args], { encoding: 'utf8' });

test("import fail2ban carries over the limits and live bans of Debian's fail2ban", () => {
  const [from, log, db] = ['fail2ban', 'auth.log', 'bans.db'].map((name) => join(folder, name));
  execFileSync('cp', ['-r', '/etc/fail2ban', from]);
  writeFileSync(log, '');
  writeFileSync(join(from, 'fail2ban.local'), `[DEFAULT]\ndbfile = ${db}\n`);
  const jail = `backend = polling\nlogpath = ${log}\nmaxretry = 3\nbantime = 1d 2h\nignoreip = 192.0.2.0/24 a.example`;
  writeFileSync(join(from, 'jail.local'), `[sshd]\nenabled = true\n${jail}\n`);
  const create = 'import sys; from fail2ban.server.database import Fail2BanDb; Fail2BanDb(sys.argv[1]).close()';
  execFileSync('fail2ban-python', ['-c', create, db]);
  const bans = new Sqlite(db);
  bans.exec(`INSERT INTO jails VALUES ('sshd', 1); INSERT INTO bips (ip, jail, timeofban, bantime)
    VALUES ('203.0.113.7', 'sshd', unixepoch(), 3600), ('203.0.113.8', 'sshd', 1000, 3600),
    ('203.0.113.9', 'sshd', 1000, -1)`);
  bans.close();

  const { stdout, stderr } = run(['import', 'fail2ban', '--from', from]);
  expect(stderr).toMatch(/^All that the jails protect stays protected/);
  writeFileSync(file, `${stdout}[global]\nstate_dir = ${folder}\n[hunter]\nfirewall = none\n`);
  const config = loadConfig(file);
  expect(config.rule.get('ssh')).toMatchObject({ max_failures: 3, block_time: 26 * 3_600_000 });
  expect(config.global.never_block_cidrs).toEqual(['192.0.2.0/24', 'a.example']);
  expect(config.detector.get('f2b-sshd').file_sources).toEqual([log]);
  run(['import', 'fail2ban', '--from', from, '--bans']);
  const listed = run(['list']).stdout;
  expect(listed.match(/203\.0\.113\.\d/g)).toEqual(['203.0.113.9', '203.0.113.7']);
  expect(listed).toMatch(/203\.0\.113\.9 .* never /);
});

/** Imports Debian's fail2ban with this jail.local, in which every jail reads one file. */
function importJails(text) {
  const [from, log] = ['fail2ban', 'app.log'].map((name) => join(folder, name));
  execFileSync('cp', ['-r', '/etc/fail2ban', from]);
  rmSync(join(from, 'jail.d'), { recursive: true });
  writeFileSync(log, '');
  writeFileSync(join(from, 'fail2ban.local'), '[DEFAULT]\ndbfile = None\n');
  writeFileSync(join(from, 'filter.d/app.conf'), '[Definition]\nfailregex = denied <HOST>$\n');
  writeFileSync(join(from, 'jail.local'), `[DEFAULT]\nbackend = polling\nlogpath = ${log}\n${text}\n`);
  const { stdout, stderr } = run(['import', 'fail2ban', '--from', from]);
  writeFileSync(file, stdout);
  return { config: loadConfig(file), said: stderr.split('\n'), log };
}

test.each([
  ['', [HOUR]],
  ['bantime.increment = true\nbantime.maxtime = 5h', [2 * HOUR, 4 * HOUR, 5 * HOUR]],
  ['bantime.increment = true\nbantime.factor = 6\nbantime.maxtime = 2d', [12 * HOUR, DAY, 2 * DAY]],
  ['bantime.increment = true\nbantime.multipliers = 1 5 30', [5 * HOUR, 30 * HOUR]],
  ['bantime.increment = true\nbantime.formula = ban.Time * 1000 ** ban.Count', [1000 * HOUR, FOR_EVER]],
])('repeats follow %j', (settings, repeats) => {
  const { config } = importJails(`[app]\nenabled = true\nbantime = 1h\n${settings}`);
  expect(config.detector.get('f2b-app').repeat_block_times).toEqual(repeats);
});

test("stock limits keep our judgement, and a jail's ports, mode and allowed addresses carry over", () => {
  writeFileSync(file, '[global]\nnever_block_cidrs = 198.51.100.1\n');
  const { config } = importJails(`ignoreip = localhost 192.0.2.0/255.255.255.0
[sshd]\nenabled = true\nbackend = systemd\nmode = aggressive\nport = ssh,2222:2223
[app]\nenabled = true\nbantime = -1\naction = sendmail`);
  expect(config.global.never_block_cidrs).toEqual(['198.51.100.1', '192.0.2.0/24']);
  expect(config.detector.get('f2b-sshd')).toMatchObject({
    fail2ban_filter: expect.stringMatching(/sshd\.conf\[mode=aggressive, logtype=journal\]$/),
    ports: ['22/tcp', '2222/tcp', '2223/tcp'],
    max_failures: undefined,
  });
  expect(config.detector.get('f2b-app')).toMatchObject({
    mode: 'observe',
    block_time: FOR_EVER,
    find_time: 10 * MINUTE,
  });
});

test("a jail's own patterns replace its filter's, whatever characters they hold", () => {
  const { log } = importJails(`[app]\nenabled = true\nfailregex = "try" #\\d from <HOST>$\n  [xy] = <HOST>$`);
  const lines = ['"try" #1 from 203.0.113.1', 'denied 203.0.113.2', 'x = 203.0.113.3', '"try" 203.0.113.4'];
  writeFileSync(log, lines.map((line) => `2025-03-03 11:00:00 ${line}\n`).join(''));
  expect(run(['scan', '--lines', log]).stdout.match(/203\.0\.113\.\d/g)).toEqual(['203.0.113.1', '203.0.113.3']);
});

test('what will no longer be protected comes first', () => {
  const { said, config } = importJails(`[app]\nenabled = true\nignoreip = office\naction = %(action_mw)s\n  cloudflare
[gone]\nenabled = true
[whole]\nenabled = true\nfilter = app\nbackend = systemd
[odd]\nenabled = true\nfilter = app\nfailregex = (<HOST>`);
  const first = said.slice(
    0,
    said.findIndex((line) => !line.startsWith('NO LONGER PROTECTED: ')),
  );
  expect(first).toEqual(
    [/gone: /, /ignoreip office/, /app: the action cloudflare/, /whole: .*whole journal/, /odd: the whole jail/].map(
      (each) => expect.stringMatching(each),
    ),
  );
  expect(said.join()).not.toContain('the action sendmail-whois');
  expect([...config.alert.values()]).toMatchObject([
    { type: 'mail', to: 'root@localhost', events: expect.arrayContaining(['block', 'login']) },
  ]);
  expect([...config.detector.keys()]).toEqual(['f2b-app', 'f2b-whole']);
});
