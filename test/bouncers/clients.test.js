import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Node, sshFailures } from '../support/fleet.js';
import { makeNetwork } from '../support/namespaces.js';
import { ROOT } from '../support/processes.js';
import { describeAsRoot, testSandbox } from '../support/sandbox.js';

/** Starts one of Debian's bouncers on a host. JSON is also YAML. */
function startBouncer(host, kind, file, settings) {
  const shared = { update_frequency: '100ms', log_mode: 'stdout', log_level: 'info', daemonize: false };
  writeFileSync(file, JSON.stringify({ ...shared, ...settings }));
  return host.start([join(ROOT, `.tools/bouncers/usr/bin/crowdsec-${kind}-bouncer`), '-c', file]);
}

describeAsRoot("Debian's bouncers", () => {
  test('drop and let in by our blocks, and follow expiries and a restart', async () => {
    const sandbox = testSandbox();
    const { hub, addHost } = await makeNetwork(sandbox);
    const [nft, ipset] = [await addHost('nft'), await addHost('ipset')];
    // The hunter has no firewall, so whatever is dropped, a bouncer dropped.
    const node = new Node(sandbox, 'hunter', hub).configure('[bouncers]\nlisten = 192.0.2.1:8080');
    // The hub holds the attackers' addresses only as routes, so they are not the hunter's own.
    const outside = hub.agent();
    const [key] = await Promise.all([
      node.command('bouncer', 'add', 'edge'),
      node.start('hunter'),
      nft.agent()('serve'),
      ipset.agent()('serve'),
    ]);
    const api = { api_url: 'http://192.0.2.1:8080/', api_key: key.trim() };
    const file = (name) => join(sandbox.dir, name);
    const firewall = { ...api, pid_dir: '/run', iptables_chains: ['INPUT'] };
    startBouncer(nft, 'firewall', file('nft.yaml'), { ...firewall, mode: 'nftables' });
    startBouncer(ipset, 'firewall', file('ipset.yaml'), { ...firewall, mode: 'iptables' });
    writeFileSync(file('calls'), '');
    writeFileSync(file('record'), `#!/bin/sh\necho "$1 $2 $4" >> ${file('calls')}\n`, { mode: 0o755 });
    startBouncer(hub, 'custom', file('custom.yaml'), { ...api, piddir: '/run', bin_path: file('record') });
    const calls = () => [...new Set(readFileSync(file('calls'), 'utf8').split('\n').filter(Boolean))].sort();
    const told = (value) => calls().filter((line) => line.split(' ')[1] === value);

    const [attacker, attacker6, bystander] = ['203.0.113.7', '2001:db8:a::7', '203.0.113.8'];
    const letIn = (host, ...sources) => expect.poll(() => outside('reach', sources, host));
    await letIn(nft, attacker, attacker6).toEqual([attacker, attacker6]);
    node.log(sshFailures(attacker, 6) + sshFailures(attacker6, 6));
    for (const host of [nft, ipset]) await letIn(host, attacker, attacker6, bystander).toEqual([bystander]);
    await expect.poll(() => told(attacker)).toEqual([`add ${attacker} ssh`]);

    await node.command('block', attacker, '198.51.100.0/25', '--for', 'forever');
    await expect.poll(() => nft.sh('nft list ruleset')).toMatch(/203\.0\.113\.7 timeout 24d/);
    await letIn(ipset, attacker, '198.51.100.9', '198.51.100.200').toEqual(['198.51.100.200']);

    await node.command('block', '203.0.113.9', '--for', '2s');
    await expect.poll(() => told('203.0.113.9')).toEqual(['add 203.0.113.9 manual', 'del 203.0.113.9 manual']);

    await node.daemon.stop();
    await node.command('unblock', attacker);
    await node.start();
    for (const host of [nft, ipset]) await letIn(host, attacker, attacker6).toEqual([attacker]);
    await expect.poll(() => told(attacker)).toContain(`del ${attacker} manual`);
    expect(told(attacker6)).toEqual([`add ${attacker6} ssh`]);
  });
});
