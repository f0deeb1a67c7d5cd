import { expect, test } from 'vitest';
import { Node } from '../support/fleet.js';
import { makeHost, startFirewalld } from '../support/namespaces.js';
import { describeAsRoot, testSandbox } from '../support/sandbox.js';

const OTHERS_RULES = `nft add table inet mine; nft add set inet mine bad_ips4 '{ type ipv4_addr; }'
  ipset create bad_ips_mine hash:ip`;
const OTHERS_IPTABLES = 'for tool in iptables ip6tables; do $tool -t raw -A PREROUTING -p udp --dport 9 -j DROP; done';

describeAsRoot('uninstall', () => {
  test.each(['nftables', 'ipset', 'firewalld'])('leaves %s as it was, even with a broken config', async (firewall) => {
    const sandbox = testSandbox();
    const host = await makeHost(sandbox);
    // A reload of firewalld empties iptables, whoever asks for it.
    await (firewall === 'firewalld' ? startFirewalld(host) : host.sh(OTHERS_IPTABLES));
    await host.sh(OTHERS_RULES);
    // firewalld's reload changes the order of the tables.
    const rules = async () => (await host.sh('nft -s list ruleset; ipset list -name')).split('\n').sort();
    const before = await rules();

    const node = await new Node(sandbox, 'host', host).configure(`firewall = ${firewall}`).start('hunter');
    await node.command('block', '203.0.113.7');
    await node.daemon.stop();
    await node.command('uninstall', '--dry-run');
    expect(await host.sh('nft list ruleset; ipset list')).toContain('203.0.113.7');

    const { code, stderr } = await node.configure('no_such_key = 1').attempt('uninstall');
    expect([code, stderr]).toEqual([0, expect.stringContaining(`Removed our rules from ${firewall}`)]);
    expect(await rules()).toEqual(before);
  });
});
