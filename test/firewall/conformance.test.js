import { expect, test } from 'vitest';
import { makeNetwork, removeNft, startFirewalld } from '../support/namespaces.js';
import { describeAsRoot, testSandbox } from '../support/sandbox.js';

const DAMAGE = {
  nftables: ['nft flush ruleset', 'nft delete element inet bad_ips v4_32 { 203.0.113.7 }'],
  ipset: ['iptables -t raw -F', 'ipset del bad_ips4 203.0.113.7'],
  firewalld: ['firewall-cmd --ipset bad_ips4 --remove-entry 203.0.113.7'],
};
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
});
