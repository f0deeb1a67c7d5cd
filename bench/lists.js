// How long a fresh block takes to reach nftables beside a subscribed list. Needs root. Usage: node bench/lists.js [ENTRIES]
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readlinkSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseConfig } from '@bad-ips/core/config/load';
import { formatIpv4 } from '@bad-ips/core/net/address';
import { createLog } from '@bad-ips/core/platform/log';
import { OutsideClient } from '@bad-ips/core/platform/outside-client';
import { Subscriber } from '../apps/gatherer/dist/blocks/subscriptions.js';
import { scratchGatherer } from '../apps/gatherer/dist/gatherer.js';
import { subscriptionsOf } from '../apps/gatherer/dist/intel/subscriptions/settings.js';
import { DesiredSet } from '../apps/hunter/dist/blocking/desired-set.js';
import { openEnforcer } from '../apps/hunter/dist/firewall/open.js';
import { HunterStore } from '../apps/hunter/dist/store/state.js';

const [, script, entries = '200000', outside] = process.argv;
const namespace = readlinkSync('/proc/self/ns/net');
if (!outside?.startsWith('net:') || outside === namespace) {
  const { status } = spawnSync('unshare', ['-n', process.execPath, script, entries, namespace], { stdio: 'inherit' });
  process.exit(status ?? 1);
}

const dir = mkdtempSync(join(tmpdir(), 'bench-lists-'));
// One entry in a hundred is a /24.
const lines = Array.from({ length: Number(entries) }, (_, i) =>
  i % 100 ? formatIpv4(20 * 2 ** 24 + i * 331) : `${formatIpv4(60 * 2 ** 24 + i * 256)}/24`,
);
writeFileSync(join(dir, 'list'), lines.join('\n'));
const config = parseConfig(
  `[global]\noffline = 1\nstate_dir = ${dir}\n[hunter]\nfirewall = nftables\n[list:big]\nurl = file://${dir}/list`,
);
const log = await createLog(config);
const gatherer = scratchGatherer({ config, log });
const state = new HunterStore(':memory:');
const enforcer = await openEnforcer({ config, log, dryRun: false, db: state.db });
const desired = new DesiredSet(config, state, enforcer);
await enforcer.settled();

let serial = 0;
/** Each block is timed from when it was due, so that a busy process counts. */
async function measure(label, goesOn, before = () => {}) {
  const times = [];
  while (goesOn(times.length)) {
    const due = performance.now() + 50;
    await sleep(50);
    before();
    const target = formatIpv4(70 * 2 ** 24 + ++serial);
    desired.unsaved.set(target, Date.now() + 3_600_000);
    desired.refresh(target);
    await enforcer.settled();
    times.push(performance.now() - due);
  }
  times.sort((a, b) => a - b);
  const { entries: held, error } = enforcer.health();
  if (error) throw new Error(error);
  const [median, worst] = [times[times.length >> 1], times.at(-1)].map((time) => time.toFixed(0));
  console.log(`${label}: median ${median} ms, worst ${worst} ms of ${times.length}; ${held} entries in the firewall`);
}

await measure('without a list', (count) => count < 40);
let loaded = false;
gatherer.feed.events.on('message', () => {
  for (const { message: sealed } of gatherer.feedLog.after(state.mirror.position.seq)) {
    const message = JSON.parse(sealed.slice(sealed.indexOf('{')));
    desired.follow(message.changes, state.mirror.apply(message, sealed));
  }
});
const began = performance.now();
void new Subscriber(gatherer, subscriptionsOf(config)[0], new OutsideClient(config)).round().then(() => {
  loaded = true;
});
await measure('while it arrives', () => !loaded);
console.log(
  `it arrived in ${((performance.now() - began) / 1000).toFixed(1)} s, in ${gatherer.feed.head().seq} messages`,
);
await measure('with the list', (count) => count < 40);
const rebuild = () => desired.rebuild();
await measure("just after an operator's order on the hunter", (count) => count < 5, rebuild);
await measure(
  'just after a change of the allow list',
  (count) => count < 5,
  () => {
    state.mirror.entries.apply({
      op: 'put',
      entry: { kind: 'allow', key: 'a', prefixes: [`192.0.2.${serial % 256}`], reason: '' },
    });
    rebuild();
  },
);
await enforcer.stop();
rmSync(dir, { recursive: true });
