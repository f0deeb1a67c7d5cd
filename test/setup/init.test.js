import { existsSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { loadConfig } from '@bad-ips/core/config/load';
import { expect, test } from 'vitest';
import { Node } from '../support/fleet.js';
import { run } from '../support/processes.js';
import { testSandbox } from '../support/sandbox.js';

function emptyHost(sandbox = testSandbox()) {
  const host = new Node(sandbox, 'host');
  return { host, file: host.configFile, init: (args, input) => run(host.argv(['init', ...args]), { input }) };
}

const controlHost = (sandbox) => new Node(sandbox, 'control').configure('[gatherer]\nredis_listen = 127.0.0.1:9479');

test('init writes a section for each service that is installed, whose comments are valid settings', async () => {
  const { host, file } = emptyHost();
  await host.command('init');
  const text = readFileSync(file, 'utf8');
  expect(text).toContain('[rule:ssh]');
  expect(text).toContain('[rule:nginx]');
  expect(text).toMatch(/\[rule:web\]\n# Logs: the access logs of nginx.*caddy/);
  expect(text.includes('[rule:pure-ftpd]')).toBe(existsSync('/usr/sbin/pure-ftpd'));
  expect(loadConfig(file).rule.get('ssh').max_failures).toBeUndefined();

  writeFileSync(file, text.replace(/^# (\w+ =)/gm, '$1'));
  await host.command('--test-config');
  expect(loadConfig(file).rule.get('ssh').max_failures).toBe(5);
});

test('init replaces a config only with --force, and keeps the old one', async () => {
  const { file, init } = emptyHost();
  writeFileSync(file, '# mine\n');
  expect((await init([])).stderr).toContain('--force');
  expect((await init(['--force'])).code).toBe(0);
  expect(readFileSync(`${file}.old`, 'utf8')).toBe('# mine\n');
});

test('init --fleet sets the address once, and refuses a bad one', async () => {
  const { file, init } = emptyHost();
  for (const bad of ['nowhere', 'off', 'a:1\n[global]']) expect((await init(['--fleet', bad])).code).toBe(1);
  expect(existsSync(file)).toBe(false);
  await init(['--fleet', '127.0.0.1:9479']);
  expect((await init(['--fleet', '127.0.0.1:1'])).stderr).toContain('--force');
  expect(loadConfig(file).gatherer.redis_listen).toEqual({ host: '127.0.0.1', port: 9479 });
  await init(['--fleet', '127.0.0.1:1', '--force']);
  expect(loadConfig(file).gatherer.redis_listen.port).toBe(1);
});

test('init --join keeps the token private and the config as it was, and writes nothing for a bad token', async () => {
  const sandbox = testSandbox();
  const { host, file, init } = emptyHost(sandbox);
  const control = controlHost(sandbox);
  const tokenFile = join(host.dir, 'hunter.token');
  expect((await init(['--join'], 'nonsense\n')).code).toBe(1);
  expect([file, tokenFile].filter(existsSync)).toEqual([]);

  const [first, second] = [await control.command('enroll', 'mail'), await control.command('enroll', 'mail')];
  await init(['--join'], first);
  expect(loadConfig(file).hunter.token).toBe(first.trim());
  expect(statSync(tokenFile).mode & 0o777).toBe(0o600);

  rmSync(file);
  host.configure('max_failures = 3');
  expect((await init(['--join'], second)).stderr).toContain('--force');
  await init(['--join', '--force'], second);
  expect(loadConfig(file).hunter).toMatchObject({ token: second.trim(), max_failures: 3 });
});

test("init --join --worker takes a worker's token", async () => {
  const sandbox = testSandbox();
  const { file, init } = emptyHost(sandbox);
  const token = await controlHost(sandbox).command('enroll', 'spare', '--worker');
  expect((await init(['--join'], token)).stderr).toContain('for a worker');
  await init(['--join', '--worker'], token);
  expect(loadConfig(file).ai_analysis.worker_token).toBe(token.trim());
});
