// From a log line to dropped packets, and the time to restore many blocks. Needs root.
//   node bench/latency.js [nftables] [ipset] [firewalld] [hanging] [fail2ban] [crowdsec] [restore]
//                         [reload] [reload-without-nft]
// `hanging` is nftables with every outside source turned on, and none answering.
import { setTimeout as sleep } from 'node:timers/promises';
import { formatIpv4 } from '@bad-ips/core/net/address';
import { startHangingSources } from '../test/review/namespaced-sources.js';
import { Node, sshFailures } from '../test/support/fleet.js';
import { startGuardedFleet } from '../test/support/guarded-fleet.js';
import { makeHost, makeNetwork, removeNft, startFirewalld } from '../test/support/namespaces.js';
import { Sandbox, until } from '../test/support/processes.js';
import { PEERS } from './peers.js';

const ROUNDS = 12;
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1].toFixed(1);
const mean = (values) => (values.reduce((sum, each) => sum + each) / values.length).toFixed(1);
/** From the range that is reserved for benchmarks. */
const addresses = (count) => Array.from({ length: count }, (_, i) => formatIpv4(0xc612_0000 + i));

/** Says for each host how long it took to drop an attacker whose failures were appended to the log. */
async function timeBlocks(hub, logFile, hosts, pause) {
  const outside = hub.agent();
  const times = [];
  for (let round = 1; round <= ROUNDS; round++) {
    const ip = `203.0.113.${round}`;
    for (const host of hosts)
      await until(`${ip} to get through`, async () => (await outside('reach', [ip], host)).length);
    await sleep(pause());
    times.push(
      await outside(
        'timeBlock',
        logFile,
        sshFailures(ip, 8),
        ip,
        hosts.map(({ address }) => address),
      ),
    );
  }
  return hosts
    .map((_, host) => times.map((each) => each[host]))
    .map((each) => `${median(each)} ms (mean ${mean(each)})`);
}

async function latency(sandbox, name) {
  const firewall = name === 'hanging' ? 'nftables' : name;
  const { hub, gatherer, hunters } = await startGuardedFleet(
    sandbox,
    [firewall, firewall === 'firewalld' ? 'nftables' : firewall],
    { prepareGatherer: name === 'hanging' ? startHangingSources : undefined },
  );
  const held = firewall === 'firewalld' ? 10_000 : 0;
  if (held) await gatherer.command('block', ...addresses(held));
  for (const hunter of hunters) {
    await hunter.host.agent()('serve');
    await until('the entries', async () => (await hunter.json('status')).hunter.firewall.entries === held, 120_000);
  }
  const hosts = hunters.map(({ host }) => host);
  const [attacked, other] = await timeBlocks(hub, hunters[0].logFile, hosts, () => 200);
  console.log(`${name} holding ${held}: ${attacked} on the attacked host, ${other} on another`);
}

/** A peer looks for work at fixed times, so the rounds start at random ones. */
async function peer(sandbox, name) {
  const { hub, addHost } = await makeNetwork(sandbox);
  const host = await addHost('host');
  const { logFile } = new Node(sandbox, name);
  const { start, period } = PEERS[name];
  await Promise.all([start(host, logFile), host.agent()('serve')]);
  console.log(`${name}: ${await timeBlocks(hub, logFile, [host], () => 200 + Math.random() * period)}`);
}

async function restore(sandbox) {
  const inside = (await makeHost(sandbox)).agent();
  const end = Date.now() + 3_600_000;
  const timed = async (...call) => {
    const start = performance.now();
    const { error } = await inside(...call);
    if (error) throw new Error(error);
    return performance.now() - start;
  };
  const oneMore = async () => {
    const times = [];
    for (let round = 1; round <= ROUNDS; round++) times.push(await timed('set', `203.0.113.${round}`, end));
    return median(times);
  };
  await inside('open', '[hunter]\nfirewall = nftables');
  await timed('replace', []);
  const before = await oneMore();
  await inside('open', '[hunter]\nfirewall = nftables');
  const restoring = await timed(
    'replace',
    addresses(100_000).map((target) => [target, end]),
  );
  console.log(
    `nftables restores 100,000 blocks in ${Math.round(restoring)} ms; one more takes ${await oneMore()} ms, and took ${before} ms before`,
  );
}

/** How many of a blocked address's connects get in while firewalld reloads and restarts, and until when. */
async function reload(sandbox, name) {
  const { hub, addHost } = await makeNetwork(sandbox);
  const host = await addHost('host');
  const firewalld = await startFirewalld(host);
  if (name === 'reload-without-nft') await removeNft(host);
  const [inside, outside, attacker] = [host.agent(), hub.agent(), '203.0.113.7'];
  await inside('serve');
  if ((await outside('reach', [attacker], host)).length === 0) throw new Error('the host cannot be reached');
  await inside('open', '[hunter]\nfirewall = firewalld');
  await inside(
    'replace',
    [...addresses(999), attacker].map((target) => [target, Date.now() + 3_600_000]),
  );
  const events = {
    reload: () => host.sh('firewall-cmd --reload'),
    restart: () => firewalld.stop().then(firewalld.start),
  };
  for (const [event, cause] of Object.entries(events)) {
    await outside('knock', attacker, host.address);
    await cause();
    const end = Date.now();
    await sleep(2000);
    const { tried, through, lastThroughAt: last } = await outside('stopKnocking');
    const when = through ? `, the last ${Math.abs(last - end)} ms ${last > end ? 'after' : 'before'} its end` : '';
    console.log(`${name}, 1,000 blocks, firewalld's ${event}: ${through} of ${tried} connects got in${when}`);
  }
}

const OTHERS = { fail2ban: peer, crowdsec: peer, restore, reload, 'reload-without-nft': reload };
for (const name of process.argv.length > 2
  ? process.argv.slice(2)
  : ['nftables', 'ipset', 'firewalld', 'hanging', ...Object.keys(OTHERS)]) {
  const sandbox = new Sandbox();
  await (OTHERS[name] ?? latency)(sandbox, name).finally(() => sandbox.close());
}
