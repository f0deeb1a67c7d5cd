import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { expect, test } from 'vitest';
import { Node } from '../support/fleet.js';
import { makeHost, makeNetwork } from '../support/namespaces.js';
import { describeAsRoot, testSandbox } from '../support/sandbox.js';

const [ATTACKER, BYSTANDER] = ['203.0.113.7', '203.0.113.8'];
const OLD_NFT = `#!/bin/sh
[ "$1" = --version ] && echo 'nftables v0.9.8 (E.D.S.)' && exit
echo 'internal:0:0-0: Error: Could not open file "/dev/stdin": No such device or address' >&2; exit 1`;

describeAsRoot('the choice of a back end', () => {
  test('firewall = none lifts the drops of its own earlier runs, and no others', async () => {
    const sandbox = testSandbox();
    const { hub, addHost } = await makeNetwork(sandbox);
    const host = await addHost('host');
    await host.agent()('serve');
    const outside = hub.agent();
    const passes = (wanted) => expect.poll(() => outside('reach', [ATTACKER, BYSTANDER], host)).toEqual(wanted);
    /** Runs a hunter for a moment, and gives its notes. */
    const runOnce = async (node, firewall, ...flags) => {
      await node.configure(`firewall = ${firewall}`).start('hunter', ...flags);
      if (firewall !== 'none') await node.command('block', ATTACKER);
      await node.daemon.stop();
      return (await node.json('status')).hunter.firewall.notes.join();
    };
    const [node, other] = ['node', 'other'].map((name) => new Node(sandbox, name, host));
    await runOnce(node, 'nftables');
    // An earlier release saved only the daemon's state.
    const db = new Sqlite(join(node.stateDir, 'hunter/hunter.db'));
    db.exec("DELETE FROM meta WHERE key = 'back_end'").close();

    expect(await runOnce(other, 'none')).toBe('');
    expect(await runOnce(node, 'none', '--dry-run')).toMatch(/nftables are still in force/);
    const powerless = new Node(sandbox, 'node', {
      prefix: [...host.prefix, 'setpriv', '--bounding-set', '-net_admin'],
    });
    expect(await runOnce(powerless, 'none')).toMatch(/still in force.*no right/);
    await passes([BYSTANDER]);

    await runOnce(node, 'none');
    await passes([ATTACKER, BYSTANDER]);
    await runOnce(other, 'nftables');
    expect(await runOnce(node, 'none')).toBe('');
    await passes([BYSTANDER]);
  });

  test('an nft that is too old is named, and auto goes on to ipset', async () => {
    const sandbox = testSandbox();
    const host = await makeHost(sandbox);
    const node = new Node(sandbox, 'host', host);
    writeFileSync(join(node.dir, 'nft'), OLD_NFT, { mode: 0o755 });
    await host.sh(`mount --bind ${node.dir}/nft /usr/sbin/nft`);
    const { code, stderr } = await node.configure('firewall = nftables').attempt('hunter');
    expect([code > 0, stderr]).toEqual([true, expect.stringMatching(/nft 0\.9\.8 is too old.*1\.0\.2/)]);
    await node.configure('firewall = auto').start('hunter');
    expect(node.daemon.stderr).toContain('blocking with ipset');
  });
});
