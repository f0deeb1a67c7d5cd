import { expect, test } from 'vitest';
import { Node } from '../support/fleet.js';
import { makeHost, removeNft, startFirewalld } from '../support/namespaces.js';
import { describeAsRoot, testSandbox } from '../support/sandbox.js';

const OTHERS_RULES = `nft add table inet mine; nft add set inet mine bad_ips4 '{ type ipv4_addr; }'
  ipset create bad_ips_mine hash:ip`;
const OTHERS_IPTABLES = 'for tool in iptables ip6tables; do $tool -t raw -A PREROUTING -p udp --dport 9 -j DROP; done';

describeAsRoot('uninstall', () => {
  test.each([
    ['nftables', 'nftables'],
    ['ipset', 'ipset'],
    ['firewalld', 'nftables'],
    ['firewalld', 'firewalld'],
  ])('leaves %s as it was, with the blocks in %s, even with a broken config', async (firewall, holder) => {
    const sandbox = testSandbox();
    const host = await makeHost(sandbox);
    await (firewall === 'firewalld' ? startFirewalld(host) : host.sh(OTHERS_IPTABLES));
    await host.sh(OTHERS_RULES);
    if (holder === 'firewalld') await removeNft(host);
    const sh = (script) => host.sh(`PATH=$PATH:/run; ${script}`);
    // firewalld's reload changes the order of the tables.
    const rules = async () => (await sh('nft -s list ruleset; ipset list -name')).split('\n').sort();
    const before = await rules();

    const node = await new Node(sandbox, 'host', host).configure(`firewall = ${firewall}`).start('hunter');
    await node.command('block', '203.0.113.7');
    await node.daemon.stop();
    await node.command('uninstall', '--dry-run');
    expect(await sh('nft list ruleset; ipset list')).toContain('203.0.113.7');

    // firewalld empties iptables whenever it reloads, which the hunter's first start has it do.
    if (holder === 'firewalld') await sh(OTHERS_IPTABLES);
    const { code, stderr } = await node.configure('no_such_key = 1').attempt('uninstall');
    expect([code, stderr]).toEqual([0, expect.stringContaining(`Removed our rules from ${holder}.`)]);
    if (holder === 'firewalld') {
      expect(await sh('iptables -t raw -S')).toContain('--dport 9');
      expect(await sh('nft list ruleset')).not.toContain('203.0.113.7');
      // It forgets the empty sets only on a reload.
      await sh('firewall-cmd --reload; nft delete table ip raw; nft delete table ip6 raw');
    }
    expect(await rules()).toEqual(before);
  });
});
