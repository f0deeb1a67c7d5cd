import { setTimeout as sleep } from 'node:timers/promises';
import { putFleetBlock } from '../../apps/gatherer/dist/blocks/fleet-blocks.js';
import { startFleet } from '../../test/support/fleet.js';
import { until } from '../../test/support/processes.js';
import { cpuSeconds, megabytes } from '../readings.js';
import { NO_RATE_LIMIT, openBeside } from './gatherer.js';
import { address } from './simulated.js';

function block(gatherer, number) {
  const until = Date.now() + 86_400_000;
  putFleetBlock(gatherer, {
    key: address(number),
    until,
    origin: 'review',
    service: 'ssh',
    reason: '20 failed logins for 12 accounts that do not exist',
    confidence: 90,
    flagged: false,
  });
}

/** Needs root: the hunter runs nftables in a network namespace of its own, and reaches Redis by a unix socket. */
export async function hunter(sandbox, blocks = 100_000, minutes = 2) {
  const fleet = await startFleet(sandbox, { hunters: [], gathererConfig: NO_RATE_LIMIT });
  const { gatherer } = openBeside(fleet.gatherer);
  for (let first = 0; first < blocks; first += 200) {
    gatherer.feed.transact(() => {
      for (let number = first; number < first + 200; number++) block(gatherer, number);
    });
  }
  const prefix = ['unshare', '-n'];
  const node = await fleet.addHunter('big', {
    prefix,
    config: `firewall = nftables\n[global]\nredis_url = unix://${fleet.redis.socket}`,
  });
  await until(
    'the blocks to arrive',
    () => node.query('hunter', "SELECT count(*) AS n FROM entries WHERE kind = 'block'")[0].n === blocks,
    120_000,
  );
  const pid = () => node.daemon.child.pid;
  await sleep(5000);
  console.log(`taking them from a snapshot peaked at ${megabytes(pid(), 'VmHWM')} MB`);
  await node.daemon.stop();
  await node.start();
  await sleep(10_000);
  // Each minute is shown, since V8 compacts its heap in the first one after a start.
  const percents = [];
  while (percents.length < minutes) {
    const cpu = cpuSeconds(pid(), { children: true });
    await sleep(60_000);
    percents.push(((cpuSeconds(pid(), { children: true }) - cpu) / 0.6).toFixed(2));
  }
  const { entries } = (await node.json('status')).hunter.firewall;
  console.log(
    `${entries} firewall entries: ${megabytes(pid(), 'VmRSS')} MB (peak ${megabytes(pid(), 'VmHWM')}), idle at ${percents.join(', ')}% of a core in each minute`,
  );
}
