import { expect, test } from 'vitest';
import { Node } from '../support/fleet.js';
import { makeNetwork, removeNft, startFirewalld } from '../support/namespaces.js';
import { describeAsRoot, testSandbox } from '../support/sandbox.js';

const [ATTACKER, BYSTANDER, PARDONED] = ['203.0.113.7', '203.0.113.8', '203.0.113.9'];
const ALL = [ATTACKER, BYSTANDER, PARDONED];
const SETS = ['bad_ips4', 'bad_ips4_spare', 'bad_ips6', 'bad_ips6_spare'];

/** What earlier releases left in firewalld's config: empty sets, bound to a zone. */
const releasedConfig = (zone) => `cd /etc/firewalld
  echo '<zone target="DROP">${SETS.map((set) => `<source ipset="${set}"/>`).join('')}</zone>' > zones/${zone}.xml
  for set in ${SETS.join(' ')}; do
    case $set in *6*) family=inet6;; *) family=inet;; esac
    echo "<ipset type='hash:net'><option name='family' value='$family'/></ipset>" > ipsets/$set.xml
  done`;

async function setUp({ nft, config, fillsLate }) {
  const sandbox = testSandbox();
  const { hub, addHost } = await makeNetwork(sandbox);
  const host = await addHost('host');
  const firewalld = await startFirewalld(host, config, { fillsLate });
  if (!nft) await removeNft(host);
  const [inside, outside] = [host.agent(), hub.agent()];
  await inside('serve');
  const staysOut = async (what, action) => {
    await outside('knock', ATTACKER, host.address);
    await action();
    const { tried, through } = await outside('stopKnocking');
    expect([tried > 0, through], what).toEqual([true, 0]);
  };
  const reach = () => outside('reach', ALL, host);
  return { hub, addHost, outside, host, firewalld, inside, staysOut, reach, node: new Node(sandbox, 'host', host) };
}

describeAsRoot('firewalld, judged by packets', () => {
  test.each([
    { nft: true, zone: '0-bad_ips' },
    { nft: false, zone: '0-bad_ips' },
    { nft: true, zone: 'drop' },
  ])(
    'blocks leave the zone $zone and outlast a reload and a restart (nft: $nft)',
    { timeout: 180_000 },
    async ({ nft, zone }) => {
      const { host, firewalld, staysOut, reach, node } = await setUp({ nft, config: releasedConfig(zone) });
      await host.sh(`firewall-cmd --ipset bad_ips4 --add-entry ${ATTACKER} --add-entry ${PARDONED}`);
      await node.configure('').start('hunter');
      await node.command('block', ATTACKER, PARDONED);
      await node.daemon.stop();

      await staysOut('while the blocks move', () => node.configure('firewall = auto').start('hunter'));
      expect(/reloading firewalld/.test(node.daemon.stderr)).toBe(!nft);
      expect(await host.sh('firewall-cmd --get-active-zones')).not.toContain('bad_ips');
      expect(await host.sh('grep -rl bad_ips /etc/firewalld/zones --include=*.xml || true')).toBe('');
      await node.command('unblock', PARDONED);
      await expect.poll(reach).toEqual([BYSTANDER, PARDONED]);
      const { firewall } = (await node.json('status')).hunter;
      expect(firewall).toMatchObject({ backEnd: 'firewalld', failedWrites: 0 });
      expect(firewall.notes.join()).toMatch(nft ? /table inet bad_ips/ : /nft is not installed/);

      // With the hunter stopped, nothing could put a lost block back.
      await node.daemon.stop();
      await staysOut('through a reload', () => host.sh('firewall-cmd --reload'));
      const restart = () => firewalld.stop().then(firewalld.start);
      await (nft ? staysOut('through a restart', restart) : restart());
      await expect.poll(reach).toEqual([BYSTANDER, PARDONED]);
      await node.start('hunter');
      expect(node.daemon.stderr).not.toContain('reloading firewalld');
    },
  );

  test('without nft, no rewrite lifts a block, even where firewalld fills its sets late', async () => {
    const { hub, addHost, outside, host, inside, staysOut, reach } = await setUp({ nft: false, fillsLate: true });
    const blocks = (...targets) => targets.map((target) => [target, Date.now() + 600_000]);
    const many = (third) => Array.from({ length: 50 }, (_, i) => `198.18.${third}.${i}`);
    await inside('open', '[hunter]\nfirewall = firewalld');
    await inside('replace', blocks(ATTACKER));
    await expect.poll(reach).toEqual([BYSTANDER, PARDONED]);

    const behind = await addHost('behind');
    await behind.agent()('serve');
    await host.sh('echo 1 > /proc/sys/net/ipv4/ip_forward; echo 0 | tee /proc/sys/net/ipv4/conf/*/send_redirects');
    await hub.sh(`ip route add ${behind.address} via ${host.address}`);
    await expect.poll(() => outside('reach', ALL, behind), { message: 'forwarded' }).toEqual([BYSTANDER, PARDONED]);

    await staysOut('in large batches, and as a prefix takes over and ends', async () => {
      for (const others of [many(0), many(1), [], ['203.0.113.0/29'], []]) {
        expect(await inside('replace', blocks(ATTACKER, ...others))).toMatchObject({ failedWrites: 0 });
      }
    });
  });
});
