import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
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

const run = (args, input) =>
  spawnSync('node', ['apps/cli/dist/main.js', '-c', file, ...args], { input, encoding: 'utf8' });

test('init writes a valid config, and does not overwrite it', () => {
  expect(run(['init', '--fleet', '127.0.0.1:9479']).status).toBe(0);
  expect(run(['init']).stderr).toContain('--force');
  expect(loadConfig(file).gatherer.redis_listen).toEqual({ host: '127.0.0.1', port: 9479 });
});

test('init --join keeps an enrolled token private, and writes nothing for a bad one', () => {
  expect(run(['init', '--join'], 'nonsense\n').status).toBe(1);
  expect(existsSync(file)).toBe(false);
  writeFileSync(file, `[global]\nstate_dir = ${folder}\noffline = 1\n[gatherer]\nredis_listen = 127.0.0.1:9479\n`);
  const token = run(['enroll', 'mail']).stdout;
  expect(run(['init', '--join', '--force'], token).status).toBe(0);
  expect(loadConfig(file).hunter.token).toBe(token.trim());
  expect(statSync(join(folder, 'hunter.token')).mode & 0o777).toBe(0o600);
});

test('doctor fails on a missing log, and passes once it is there', () => {
  const log = join(folder, 'auth.log');
  writeFileSync(file, `[global]\nstate_dir = ${folder}\n[hunter]\nfirewall = none\nfile_sources = ${log}\n`);
  const faults = JSON.parse(run(['doctor', '--format', 'json']).stdout).filter(({ ok }) => !ok);
  expect(faults).toMatchObject([{ name: 'sources', cure: expect.stringContaining('file_sources') }]);
  writeFileSync(log, '');
  expect(run(['doctor']).status).toBe(0);
});

test("bash completes a command's options", () => {
  const script = `${run(['completion', 'bash']).stdout}\nCOMP_WORDS=(bad_ips init --j); COMP_CWORD=2; _bad_ips; echo $COMPREPLY`;
  expect(execFileSync('bash', ['-c', script], { encoding: 'utf8' })).toBe('--join\n');
});

test('the configuration page is in step with the schema', () => {
  const page = execFileSync('node', ['scripts/config-docs.js', '--print'], { encoding: 'utf8' });
  expect(readFileSync('docs/configuration.md', 'utf8')).toBe(page);
});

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

test.each(['hunter', 'gatherer'])("the %s's unit is valid, and its exposure is under 3", (role) => {
  const unit = `infra/systemd/bad_ips-${role}.service`;
  expect(spawnSync('systemd-analyze', ['verify', unit]).status).toBe(0);
  expect(spawnSync('systemd-analyze', ['security', '--offline=true', '--threshold=29', unit]).status).toBe(0);
});
