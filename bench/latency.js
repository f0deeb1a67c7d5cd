// From a log line to dropped packets, and the time to restore many blocks. Needs root.
//   node bench/latency.js [nftables] [ipset] [firewalld] [hanging] [restore]
// `hanging` is nftables with every outside source turned on, and none answering.
import { setTimeout as sleep } from 'node:timers/promises';
import { formatIpv4 } from '@bad-ips/core/address/address';
import { startHangingSources } from '../test/review/namespaced-sources.js';
import { sshFailures } from '../test/support/fleet.js';
import { startGuardedFleet } from '../test/support/guarded-fleet.js';
import { makeHost } from '../test/support/namespaces.js';
import { Sandbox, until } from '../test/support/processes.js';

const ROUNDS = 12;
const median = (values) => Math.round(values.toSorted((a, b) => a - b)[values.length >> 1]);
/** From the range that is reserved for benchmarks. */
const addresses = (count) => Array.from({ length: count }, (_, i) => formatIpv4(0xc612_0000 + i));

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
  const outside = hub.agent();
  const hosts = hunters.map(({ host }) => host.address);
  const times = [];
  for (let round = 1; round <= ROUNDS; round++) {
    const ip = `203.0.113.${round}`;
    await sleep(200);
    for (const { host } of hunters)
      await until(`${ip} to get through`, async () => (await outside('reach', [ip], host)).length);
    times.push(await outside('timeBlock', hunters[0].logFile, sshFailures(ip, 8), ip, hosts));
  }
  const [attacked, other] = [0, 1].map((host) => median(times.map((each) => each[host])));
  console.log(
    `${name} holding ${held}: ${attacked} ms on the attacked host, ${other} ms on another (median of ${ROUNDS})`,
  );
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

for (const name of process.argv.length > 2
  ? process.argv.slice(2)
  : ['nftables', 'ipset', 'firewalld', 'hanging', 'restore']) {
  const sandbox = new Sandbox();
  await (name === 'restore' ? restore(sandbox) : latency(sandbox, name)).finally(() => sandbox.close());
}
