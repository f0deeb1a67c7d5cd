import { formatIpv4 } from '@bad-ips/core/net/address';
import { VERSION } from '@bad-ips/core/platform/version';
import { Uplink } from '../../apps/hunter/dist/fleet/uplink.js';
import { HunterStore } from '../../apps/hunter/dist/store/state.js';

const ignore = () => {};
export const silentLog = { debug: ignore, info: ignore, warn: ignore, error: ignore };

/** From the range that is reserved for benchmarks. */
export const address = (number) => formatIpv4(0xc612_0000 + (number % 131_072));

const STATUS = {
  version: VERSION,
  firewall: 'nftables',
  dryRun: false,
  sources: ['auth.log', 'mail.log', 'nginx/access.log'].map((name) => ({
    source: `/var/log/${name}`,
    lines: 100_000,
    recognised: 1000,
  })),
};

/** The hunter's own uplink and store, with no log to read and no firewall. It joins at the feed's `position`. */
export function simulateHunter(token, position, applied = ignore) {
  const state = new HunterStore(':memory:');
  // Starting from the present spares one process from checking a thousand enrolments a thousand times.
  state.mirror.applySnapshot(position, []);
  const listeners = { status: () => STATUS, applied, replaced: applied, forged: ignore, failed: ignore };
  return { state, uplink: new Uplink({ token, state, log: silentLog, ...listeners }) };
}

/** An attacker fails ten times and is blocked at the fifth, so one event in eleven makes a fleet block. */
export const EVENTS_AN_ATTACK = 11;

export function addAttack(outbox, ip) {
  const common = { at: Date.now(), service: 'ssh', rule: 'ssh/failed-password' };
  for (let i = 0; i < 10; i++) {
    const line = `sshd[4242]: Failed password for invalid user guess${i} from ${ip} port 50000 ssh2`;
    outbox.add({
      ...common,
      type: 'finding',
      ip,
      kind: 'failure',
      weight: 1,
      user: `guess${i}`,
      unknownUser: true,
      line,
    });
    if (i === 4)
      outbox.add({ ...common, type: 'block', target: ip, until: common.at + 3_600_000, reason: '5 failures' });
  }
}
