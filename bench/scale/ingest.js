import { setTimeout as sleep } from 'node:timers/promises';
import { startFleet } from '../../test/support/fleet.js';
import { until } from '../../test/support/processes.js';
import { cpuSeconds } from '../readings.js';
import { NO_RATE_LIMIT, openBeside } from './gatherer.js';
import { addAttack, address, EVENTS_AN_ATTACK, simulateHunter } from './simulated.js';

const HUNTERS = 4;

export async function ingest(sandbox, seconds = 60, rate = 10_000) {
  const fleet = await startFleet(sandbox, { hunters: [], gathererConfig: NO_RATE_LIMIT });
  const { gatherer, count, enrollMany } = openBeside(fleet.gatherer);
  const hunters = (await enrollMany(HUNTERS)).map((token) => simulateHunter(token, gatherer.feed.head()));
  for (const { uplink } of hunters) sandbox.defer(() => uplink.stop());
  await until('every hunter to report', () => count('SELECT count(*) FROM members WHERE serial > 1') === HUNTERS);

  const { pid } = fleet.gatherer.daemon.child;
  const [start, cpu] = [performance.now(), cpuSeconds(pid)];
  let attackers = 0;
  const backlogs = [];
  while (performance.now() - start < seconds * 1000) {
    const { state, uplink } = hunters[backlogs.length % hunters.length];
    state.db.transaction(() => {
      while (attackers * EVENTS_AN_ATTACK < ((performance.now() - start) / 1000) * rate)
        addAttack(state.outbox, address(attackers++));
    })();
    uplink.wake(true);
    backlogs.push(attackers * EVENTS_AN_ATTACK - count('SELECT total(stored) FROM outboxes'));
    await sleep(50);
  }
  const thirds = [1, 2, 3].map((third) => backlogs[Math.floor((backlogs.length * third) / 3) - 1]);
  const stored = attackers * EVENTS_AN_ATTACK - backlogs.at(-1);
  const percent = Math.round(((cpuSeconds(pid) - cpu) / seconds) * 100);
  console.log(`${Math.round(stored / seconds)} events a second stored and reviewed for ${seconds} s`);
  console.log(`backlog after each third: ${thirds.join(', ')} events; gatherer at ${percent}% of a core`);
  await until('every attacker to be blocked', () => count('SELECT count(*) FROM fleet_blocks') === attackers, 120_000);
}
