import { expect, test } from 'vitest';
import { makeNetwork, removeNft, startFirewalld } from '../support/namespaces.js';
import { describeAsRoot, testSandbox } from '../support/sandbox.js';

const DAMAGE = {
  nftables: ['nft flush ruleset', 'nft delete element inet bad_ips v4_32 { 203.0.113.7 }'],
  ipset: ['iptables -t raw -F', 'ipset del bad_ips4 203.0.113.7'],
  firewalld: ['firewall-cmd --ipset bad_ips4 --remove-entry 203.0.113.7'],
};
const SERVICE_DAMAGE = {
  nftables: 'nft flush set inet bad_ips v4_32_7000_tcp',
  ipset: 'iptables -t raw -D bad_ips -m set --match-set bad_ips4_ports src,dst -j DROP',
  firewalld: `firewall-cmd --policy bad_ips_input --remove-rich-rule \
    'rule family="ipv4" source address="203.0.113.7" port port="7000" protocol="tcp" drop'`,
};
const PORTS = ['7000/tcp', '7000/udp', '7001/tcp', '7001/udp'];
/** A zone that admits the attacker, and our set as the first release bound it. */
const EARLIER_CONFIG = `
  echo '<zone target="ACCEPT"><source address="203.0.113.0/24"/></zone>' > /etc/firewalld/zones/admins.xml
  echo '<zone target="DROP"><source ipset="bad_ips4"/></zone>' > /etc/firewalld/zones/drop.xml
  echo '<ipset type="hash:net"/>' > /etc/firewalld/ipsets/bad_ips4.xml`;
const [ATTACKER, BYSTANDER, ATTACKER6, BYSTANDER6] = [
  '203.0.113.7',
  '203.0.113.8',
  '2001:db8:a:1::5',
  '2001:db8:a:2::5',
];
const inSeconds = (seconds) => Date.now() + seconds * 1000;

describeAsRoot('firewall back ends, judged by packets', () => {
  test.each(Object.keys(DAMAGE))('%s', { timeout: 180_000 }, async (backEnd) => {
    const { hub, addHost } = await makeNetwork(testSandbox());
    const host = await addHost('host');
    const firewalld = backEnd === 'firewalld' && (await startFirewalld(host, EARLIER_CONFIG));
    // With nft, a host that runs firewalld gets the table of the nftables back end.
    if (firewalld) await removeNft(host);
    const [inside, outside] = [host.agent(), hub.agent()];
    const passes = (sources, wanted, what) =>
      expect.poll(() => outside('reach', sources, host), { message: what }).toEqual(wanted);
    const four = [ATTACKER, BYSTANDER, ATTACKER6, BYSTANDER6];
    await inside('serve');
    await inside('open', `[hunter]\nfirewall = ${backEnd}`);
    expect(await inside('replace', [])).toMatchObject({ backEnd, entries: 0, failedWrites: 0 });
    await passes(four, four, 'before any block');

    for (const from of [ATTACKER, BYSTANDER]) expect(await outside('keepOpen', from, host.address)).toBe(true);
    await inside('set', ATTACKER, inSeconds(30 * 86_400));
    await inside('set', '2001:db8:a:1::/64', inSeconds(600));
    await passes(four, [BYSTANDER, BYSTANDER6], 'a 30-day block, and a /64');
    expect(await outside('stillAnswers', ATTACKER, BYSTANDER)).toBe(false);

    const edges = [63, 64, 70, 127, 128].map((last) => `198.51.100.${last}`);
    await inside('set', edges[2], inSeconds(600));
    await inside('set', '198.51.100.64/26', inSeconds(600));
    await passes(edges, [edges[0], edges[4]], 'just inside and outside a prefix');
    await inside('set', '198.51.100.64/26', inSeconds(2));
    await passes(edges, edges.toSpliced(2, 1), 'the prefix ends, and the address inside it stays');

    for (const command of DAMAGE[backEnd]) {
      await host.sh(command);
      await passes(four, [BYSTANDER, BYSTANDER6], `after ${command}`);
    }
    await inside('stop');
    expect(await outside('reach', four, host)).toEqual([BYSTANDER, BYSTANDER6]);

    const many = (third) => Array.from({ length: 250 }, (_, i) => [`198.18.${third}.${i}`, inSeconds(600)]);
    const staying = [[ATTACKER, inSeconds(600)], ...many(0)];
    expect(await outside('keepOpen', edges[0], host.address)).toBe(true);
    await outside('knock', ATTACKER, host.address);
    await inside('open', `[hunter]\nfirewall = ${backEnd}`);
    await inside('replace', staying);
    await inside('replace', [...staying, [edges[0], inSeconds(600)], ...many(1)]);
    const { tried, through } = await outside('stopKnocking');
    expect([tried > 0, through], 'no lapse at a start or in a large batch').toEqual([true, 0]);
    expect(await outside('stillAnswers', edges[0], BYSTANDER)).toBe(false);

    await inside('open', `[hunter]\nfirewall = ${backEnd}`);
    const blocks = ['198.51.100.0/24', '198.51.100.0/25', '2001:db8:a:1::/64'].map((target) => [
      target,
      inSeconds(600),
    ]);
    expect(await inside('replace', blocks, [edges[1], ATTACKER6])).toMatchObject({ failedWrites: 0 });
    await passes(
      [ATTACKER, ...edges, ATTACKER6, '2001:db8:a:1::6'],
      [ATTACKER, edges[1], ATTACKER6],
      'a restart, with holes',
    );

    await inside('open', `[hunter]\nfirewall = ${backEnd}\nmax_firewall_entries = 1`);
    expect(
      await inside('replace', [
        [ATTACKER, inSeconds(900)],
        [BYSTANDER, inSeconds(60)],
      ]),
    ).toMatchObject({ shed: 1 });
    await passes([ATTACKER, BYSTANDER], [BYSTANDER], 'a full set sheds what ends soonest');
    await inside('stop');
    expect(await inside('remove')).toEqual([backEnd]);
    await passes(four, four, 'after our rules are removed');

    if (!firewalld) return;
    await inside('open', '[hunter]\nfirewall = firewalld');
    await inside('replace', []);
    await inside('stop');
    await firewalld.stop();
    expect(await inside('remove')).toEqual(['firewalld']);
    expect(await host.sh('grep -rl bad_ips /etc/firewalld --include=*.xml || true')).toBe('');
  });

  async function setUp(backEnd) {
    const { hub, addHost } = await makeNetwork(testSandbox());
    const host = await addHost('host');
    if (backEnd === 'firewalld') await startFirewalld(host).then(() => removeNft(host));
    const [inside, outside] = [host.agent(), hub.agent()];
    for (const port of [7000, 7001]) await inside('serve', port);
    const closed = async (from, to) => {
      const open = await outside('openTo', from, to, PORTS);
      return PORTS.filter((port) => !open.includes(port));
    };
    return {
      ...{ hub, addHost, host, inside, outside },
      open: (more = '') => inside('open', `[hunter]\nfirewall = ${backEnd}\n${more}`),
      loses: (from, ports, message, to = host) => expect.poll(() => closed(from, to), { message }).toEqual(ports),
      async staysOut(what, action) {
        await outside('knock', ATTACKER, host.address);
        await action();
        const { tried, through } = await outside('stopKnocking');
        expect([tried > 0, through], what).toEqual([true, 0]);
      },
    };
  }

  test.each(Object.keys(DAMAGE))('%s closes single ports', { timeout: 180_000 }, async (backEnd) => {
    const { hub, addHost, host, inside, outside, open, loses, staysOut } = await setUp(backEnd);
    const atPort = `${ATTACKER},7000/tcp`;
    await open();
    await inside('replace', []);
    await loses(ATTACKER, [], 'before any block');
    for (const port of [undefined, 7001]) expect(await outside('keepOpen', ATTACKER, host.address, port)).toBe(true);
    expect(await outside('keepOpen', BYSTANDER, host.address)).toBe(true);

    await inside('set', atPort, inSeconds(600));
    await inside('set', '2001:db8:a:1::/64,7000/tcp', inSeconds(600));
    await inside('set', '2001:db8:a:1::/64,7001/udp', inSeconds(600));
    await loses(ATTACKER, ['7000/tcp'], 'one port');
    await loses(ATTACKER6, ['7000/tcp', '7001/udp'], 'two ports of a /64');
    for (const from of [BYSTANDER, BYSTANDER6]) await loses(from, [], 'a bystander');
    expect(await outside('stillAnswers', ATTACKER, BYSTANDER)).toBe(false);
    expect(await outside('stillAnswers', `${ATTACKER} 7001`, BYSTANDER)).toBe(true);

    await staysOut('as a block of every port comes and goes', async () => {
      await inside('set', ATTACKER, inSeconds(600));
      await loses(ATTACKER, PORTS, 'both kinds');
      await inside('set', atPort, null);
      await loses(ATTACKER, PORTS, 'the port is lifted');
      await inside('replace', [[atPort, inSeconds(600)]]);
      await loses(ATTACKER, ['7000/tcp'], 'the block of every port is lifted');
    });
    await inside('set', `${ATTACKER},7001/udp`, inSeconds(600));
    await loses(ATTACKER, ['7000/tcp', '7001/udp'], 'a second port');
    await inside('set', `${ATTACKER},7001/udp`, inSeconds(2));
    await loses(ATTACKER, ['7000/tcp'], 'it has ended');
    await host.sh(SERVICE_DAMAGE[backEnd]);
    await loses(ATTACKER, ['7000/tcp'], 'after damage');

    const blocks = [atPort, '2001:db8:a:1::/64,7000/udp'].map((entry) => [entry, inSeconds(600)]);
    await staysOut('through a restart', async () => {
      await inside('stop');
      if (backEnd === 'firewalld') await host.sh('firewall-cmd --reload');
      await open();
      expect(await inside('replace', blocks, [ATTACKER6])).toMatchObject({ failedWrites: 0 });
    });
    await loses(ATTACKER6, [], 'an allowed address');
    await loses('2001:db8:a:1::6', ['7000/udp'], 'its neighbour');

    const behind = await addHost('behind');
    const server = behind.agent();
    for (const port of [7000, 7001]) await server('serve', port);
    await host.sh('echo 1 > /proc/sys/net/ipv4/ip_forward; echo 0 | tee /proc/sys/net/ipv4/conf/*/send_redirects');
    await hub.sh(`ip route add ${behind.address} via ${host.address}`);
    await loses(ATTACKER, ['7000/tcp'], 'forwarded', behind);

    await inside('stop');
    expect(await inside('remove')).toEqual([backEnd]);
    await loses(ATTACKER, [], 'after our rules are removed');
    expect(await host.sh('iptables -t raw -S; ip6tables -t raw -S; ipset list -name')).not.toContain('bad_ips');
  });

  test.each(Object.keys(DAMAGE))('%s spares never_block_ports', { timeout: 180_000 }, async (backEnd) => {
    const { host, inside, outside, open, loses, staysOut } = await setUp(backEnd);
    await open('never_block_ports = 7001/tcp 7000/udp');
    await inside('replace', []);
    for (const port of [undefined, 7001]) expect(await outside('keepOpen', ATTACKER, host.address, port)).toBe(true);
    expect(await outside('keepOpen', BYSTANDER, host.address)).toBe(true);
    const blocks = [ATTACKER, '198.51.100.0/24', '2001:db8:a:1::/64'].map((target) => [target, inSeconds(600)]);
    expect(await inside('replace', blocks)).toMatchObject({ failedWrites: 0 });
    // A connection that conntrack has forgotten would be picked up again by its next packet.
    if (backEnd === 'firewalld') expect(await host.sh(`conntrack -L -s ${ATTACKER}`)).toContain('dport=7001');
    for (const from of [ATTACKER, '198.51.100.9', ATTACKER6]) await loses(from, ['7000/tcp', '7001/udp'], from);
    expect(await outside('stillAnswers', ATTACKER, BYSTANDER)).toBe(false);
    expect(await outside('stillAnswers', `${ATTACKER} 7001`, BYSTANDER)).toBe(true);

    await staysOut('as the setting changes', () => open().then(() => inside('replace', blocks)));
    await loses(ATTACKER, PORTS, 'without the setting');
  });

  test("ipset takes over an earlier release's rule with no lapse", async () => {
    const { host, inside, open, loses, staysOut } = await setUp('ipset');
    await host.sh(`ipset create bad_ips4 hash:net family inet timeout 0 maxelem 16777216; ipset add bad_ips4 ${ATTACKER}
      iptables -t raw -I PREROUTING -m set --match-set bad_ips4 src -j DROP`);
    await open('never_block_ports = 7001');
    await staysOut('at the start', () => inside('replace', [[ATTACKER, inSeconds(600)]]));
    await loses(ATTACKER, ['7000/tcp', '7000/udp'], 'the earlier rule is gone');
  });
});
