import { every, type Service } from '../platform/service.ts';
import type { Fault } from '../protocol/alert.ts';
import { MINUTE, SECOND } from '../text/duration.ts';
import { type CourierParts, startCourier } from './courier.ts';

const FAULT_CHECK = 2 * SECOND;

/** Raises each fault once it has lasted for its `after`, and not again while it lasts. */
function watchFaults({ alerts, log }: CourierParts, faults: () => Fault[]): Service {
  let since = new Map<string, number>();
  return every(FAULT_CHECK, 'looking for faults to alert of', log, () => {
    const now = performance.now();
    const present = faults();
    since = new Map(present.map(({ topic }) => [topic, since.get(topic) ?? now]));
    for (const fault of present) if (now - (since.get(fault.topic) ?? now) >= fault.after) alerts.hold(fault);
    alerts.releaseExcept(new Set(since.keys()));
  });
}

/** Delivers what is raised. `faults` gives what is wrong at the moment. */
export function startAlerting(parts: CourierParts, faults: () => Fault[]): Service {
  const { config, log, alerts } = parts;
  const services = [
    ...[...config.alert].map(([name, settings]) => startCourier(parts, name, settings)),
    watchFaults(parts, faults),
    every(MINUTE, 'trimming alerts', log, () => {
      const lost = alerts.prune();
      if (lost > 0) log.warn(`${lost} alerts were dropped, since they were too old or too many`);
    }),
  ];
  return { stop: async () => void (await Promise.all(services.map((each) => each.stop()))) };
}
