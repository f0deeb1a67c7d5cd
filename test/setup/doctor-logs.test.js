import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Node, sshFailures } from '../support/fleet.js';
import { makeHost } from '../support/namespaces.js';
import { describeAsRoot, testSandbox } from '../support/sandbox.js';

async function rowOf(node, name) {
  const { stdout } = await node.attempt('doctor', '--format', 'json');
  const { ok, detail, cure } = JSON.parse(stdout).find((row) => row.name === name);
  return ok ? 'ok' : `${detail} -> ${cure}`;
}

const requests = (peer, rest = '') =>
  `${peer} - - [03/Mar/2025:11:00:05 +0100] "GET / HTTP/1.1" 200 1 "-" "x"${rest}\n`.repeat(20);

test.each([
  ['a private peer', requests('172.17.0.1'), /only a proxy's.*172\.17\.0\.1.*set_real_ip_from/],
  ['Cloudflare', requests('104.16.0.1') + requests('127.0.0.1'), /only a proxy's.*set_real_ip_from/],
  ['a trusted proxy that forwards nothing', requests('192.0.2.1', ' "-"'), /only a proxy's.*X-Forwarded-For/],
  ['an untrusted proxy', requests('10.0.0.2', ' "203.0.113.7"'), /Add 10\.0\.0\.2 to trusted_proxies/],
  ['a trusted proxy that forwards', requests('192.0.2.1', ' "10.0.0.9"'), /^ok$/],
  ['clients among health checks', requests('127.0.0.1') + requests('203.0.113.7'), /^ok$/],
])('doctor and scan on a log of %s', async (_, log, expected) => {
  const node = new Node(testSandbox(), 'host').configure('[global]\ntrusted_proxies = 192.0.2.1');
  node.log(log);
  expect(await rowOf(node, 'addresses')).toMatch(expected);
  expect((await node.attempt('scan', node.logFile)).stderr || 'ok').toMatch(expected);
});

describeAsRoot('a running service', () => {
  test('is named until its log is followed, unless it listens only on loopback', async () => {
    const sandbox = testSandbox();
    const host = await makeHost(sandbox);
    const node = new Node(sandbox, 'host', host);
    const { dir } = node;
    const startNginx = async (name, listen) => {
      const conf = `daemon off; pid ${dir}/${name}.pid; events {}
        http { access_log ${dir}/${name}.log; server { listen ${listen}; } }`;
      writeFileSync(join(dir, `${name}.conf`), conf);
      host.start(['nginx', '-e', 'stderr', '-c', join(dir, `${name}.conf`)]);
      await host.sh(`timeout 30 sh -c 'until [ -s ${dir}/${name}.pid ]; do sleep 0.05; done'`);
    };
    const follow = (...names) => node.configure(`file_sources = ${names.map((name) => join(dir, name)).join(', ')}`);
    writeFileSync(join(dir, 'other.log'), '');
    follow('other.log');
    await startNginx('inner', '127.0.0.1:8080');
    expect(await rowOf(node, 'services')).toBe('ok');

    await startNginx('site', '80');
    await host.sh(`mkdir /run/sshd; ssh-keygen -q -t ed25519 -N '' -f ${dir}/key`);
    const sshd = ['/usr/sbin/sshd', '-De', '-f', '/dev/null', '-h', `${dir}/key`, '-o', 'PidFile=none'];
    await host.start(sshd).waitFor(/listening/);
    expect(await rowOf(node, 'services')).toMatch(
      /: nginx, ssh -> .*site\.log to file_sources.*Add ssh to journal_units/,
    );
    follow('other.log', 'site.log');
    expect(await rowOf(node, 'services')).toMatch(/: ssh ->/);
    writeFileSync(join(dir, 'other.log'), sshFailures('203.0.113.7', 1));
    expect(await rowOf(node, 'services')).toBe('ok');
    follow('auth.log');
    expect(await rowOf(node, 'services')).toMatch(/: nginx ->/);
    node.configure('[rule:nginx]\nmode = off');
    expect(await rowOf(node, 'services')).toBe('ok');
  });
});
