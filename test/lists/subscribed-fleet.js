import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseConfig } from '@bad-ips/core/config/load';
import { OutsideClient } from '@bad-ips/core/platform/outside-client';
import { onTestFinished } from 'vitest';
import { liftUnsubscribed, Subscriber } from '../../apps/gatherer/dist/blocks/subscriptions.js';
import { subscriptionsOf } from '../../apps/gatherer/dist/intel/subscriptions/settings.js';
import { whyOnFleet } from '../../apps/gatherer/dist/reports/why.js';
import { FleetList } from '../../apps/hunter/dist/guard/fleet-list.js';
import { whyOnHost } from '../../apps/hunter/dist/operator/why.js';
import { ClockedFleet } from '../support/clocked-fleet.js';

/** A clocked fleet with one hunter. Every URL in `settings` must be on loopback. */
export async function subscribedFleet(settings) {
  const dir = mkdtempSync(join(tmpdir(), 'lists-'));
  const base = `[global]\noffline = 0\nstate_dir = ${dir}\n[bad_asn]\nenabled = 0\n`;
  // Files bear the real time.
  const now = Date.now();
  const fleet = await ClockedFleet.open(base + settings);
  fleet.now = now;
  const { config, gatherer } = fleet;
  const client = new OutsideClient(config);
  onTestFinished(async () => {
    await client.stop();
    await fleet.close();
    rmSync(dir, { recursive: true });
  });
  const hunter = await fleet.hunter('host0');
  const subscribers = subscriptionsOf(config).map((list) => new Subscriber(gatherer, list, client));
  return Object.assign(fleet, {
    client,
    host: hunter,
    guard: new FleetList(config, hunter.state.mirror.entries, hunter.desired),
    subscribers,
    async refresh(after = 0) {
      fleet.now += after;
      await Promise.all(subscribers.map((each) => each.round()));
      await fleet.exchange();
    },
    async unsubscribe() {
      await liftUnsubscribed({ ...gatherer, config: parseConfig(base) }, client.signal);
      await fleet.exchange();
    },
    async inFirewall() {
      await hunter.enforcer.settled();
      return hunter.enforcer.health().entries;
    },
    whys: (address) => [whyOnFleet(gatherer, address), whyOnHost({ config, state: hunter.state }, address)],
  });
}
