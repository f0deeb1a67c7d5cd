import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { loadConfig } from '@bad-ips/core/config/load';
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
    VALUES ('203.0.113.7', 'sshd', unixepoch(), 3600), ('203.0.113.8', 'sshd', 1000, 3600)`);
  bans.close();

  const { stdout, stderr } = run(['import', 'fail2ban', '--from', from]);
  expect(stderr).toContain('a.example');
  writeFileSync(file, `${stdout}[global]\nstate_dir = ${folder}\n[hunter]\nfirewall = none\n`);
  const config = loadConfig(file);
  expect(config.rule.get('ssh')).toMatchObject({ max_failures: 3, block_time: 26 * 3_600_000 });
  expect(config.global.never_block_cidrs).toEqual(['192.0.2.0/24']);
  expect(config.hunter.file_sources).toEqual([log]);
  run(['import', 'fail2ban', '--from', from, '--bans']);
  expect(run(['list']).stdout.match(/203\.0\.113\.\d/g)).toEqual(['203.0.113.7']);
});
