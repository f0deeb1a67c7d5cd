import { setTimeout as sleep } from 'node:timers/promises';
import { DAY, HOUR, MINUTE, SECOND } from '@bad-ips/core/text/duration';
import { choresOf } from './chores.js';
import { Clock } from './clock.js';
import { startSoakedFleet } from './fleet.js';
import { readGauges } from './gauges.js';
import { compareKernels } from './kernels.js';
import { writeLogs } from './logs.js';
import { Traffic } from './traffic.js';

/** A month in an hour has steps of ten minutes, within which a hunter keeps the pauses between buffered lines. */
const STEPS_A_MINUTE = 72;
const HOURS_A_READING = 6;
const DAYS_A_COMPARISON = 3;
/** The longest block, then the longest that it is remembered, and some more. */
const QUIET_DAYS = 44;

/** Runs a fleet for `days` of its own clock in about `minutes`. Throws if a kernel differs from its list. */
export async function runSoak(sandbox, { days, minutes, report }) {
  const speed = (days * DAY) / (minutes * MINUTE);
  const stepsAnHour = Math.max(1, Math.round((minutes * STEPS_A_MINUTE) / (days * 24)));
  const clock = new Clock(sandbox, speed);
  const fleet = await startSoakedFleet(sandbox, clock);
  const chores = choresOf(fleet, days);
  const start = clock.now();
  const traffic = new Traffic(start);
  const daemons = new Set();
  const readings = [];
  const counts = {};
  const count = (name, more = 1) => {
    counts[name] = (counts[name] ?? 0) + more;
  };

  /** The clock waits for chores and checks, and then catches up at twice the pace at most. */
  async function step(time) {
    await clock.skipTo(time);
    const lines = traffic.upTo(time);
    for (const [index, hunter] of fleet.hunters.entries()) {
      const own = lines.filter(({ host }) => host % fleet.hunters.length === index);
      writeLogs(hunter, own, clock.now());
    }
    count('log lines', lines.length);
    await sleep(Math.max(HOUR / stepsAnHour / speed / 2, start + (time - start) / speed - Date.now()));
    return lines;
  }

  async function ask(visitors) {
    for (const status of await fleet.ask(visitors))
      count(status ? `HTTP answers of ${status}` : 'HTTP requests with no answer');
  }

  let asking;
  for (let day = 0; day < days; day++) {
    for (let hour = 1; hour <= 24; hour++) {
      const visitors = new Set();
      for (let left = stepsAnHour - 1; left >= 0; left--) {
        const lines = await step(start + day * DAY + Math.round((hour - left / stepsAnHour) * HOUR));
        for (const { ip } of lines) visitors.add(ip);
      }
      if (hour % HOURS_A_READING === 1) asking = ask([...visitors].slice(0, 20));
      for (const [name, at, action] of chores) if (at === hour && (await action(day)) !== false && name) count(name);
      for (const { daemon } of fleet.nodes) daemons.add(daemon);
      if (hour % HOURS_A_READING > 0) continue;
      await asking;
      readings.push(await readGauges(fleet));
    }
    if ((days - 1 - day) % DAYS_A_COMPARISON > 0) continue;
    const kernels = await compareKernels(fleet);
    if (kernels.includes(0)) throw new Error('a hunter has blocked nothing');
    report({ day: day + 1, kernels, reading: readings.at(-1) });
  }

  for (let day = 0; day < QUIET_DAYS; day++) await Promise.all([clock.skipTo(clock.now() + DAY), sleep(SECOND / 2)]);
  // A hunter forgets the feed's entries at a heartbeat, and retention has its own interval.
  await sleep(10 * SECOND + HOUR / speed);
  await compareKernels(fleet);
  const log = [...daemons].map(({ stderr }) => stderr).join('');
  return { readings, afterwards: await readGauges(fleet), counts, log };
}
