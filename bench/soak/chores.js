import { until } from '../../test/support/processes.js';
import { random } from '../random.js';
import { PATIENCE } from './fleet.js';
import { rotateLogs } from './logs.js';

/** After this share of the run, the gatherer and Redis are left alone, since a fresh start would hide a leak. */
const UNSETTLED = 0.25;

async function reload({ name, daemon }) {
  const from = daemon.stderr.length;
  daemon.child.kill('SIGHUP');
  await until(`${name} to reload`, () => daemon.stderr.includes('reloaded the config', from), PATIENCE);
}

/**
 * What befalls the fleet, as `[name, the hour of each day, action]`. An action gets the day's number. The first hunter
 * is never disturbed, the second is reloaded, and the third is restarted.
 */
export function choresOf(fleet, days) {
  const { gatherer, hunters } = fleet;
  const [, reloaded, restarted] = hunters;
  const signalOf = (day) => (day % 2 ? 'SIGKILL' : 'SIGTERM');
  const early = (action) => (day) => (day < days * UNSETTLED ? action(day) : false);
  const orders = [
    (subnet) => gatherer.command('block', `${subnet}.1`, `${subnet}.64/26`, '--for', '4d'),
    (subnet) => hunters[random(hunters.length)].command('block', `${subnet}.2`, '--for', '4d'),
    (subnet) => gatherer.command('allow', `${subnet}.1`, '--for', '4d'),
    () => gatherer.command('unblock', ...gatherer.fleetBlocks().filter((_, index) => index % 500 === 0)),
  ];
  return [
    ['rotations of every log', 1, (day) => hunters.map((hunter) => rotateLogs(hunter, day))],
    ['reloads of a hunter', 2, () => reload(reloaded)],
    ['restarts of a hunter', 3, (day) => restarted.daemon.stop(signalOf(day))],
    [undefined, 4, () => restarted.start()],
    ['restarts of the gatherer', 7, early((day) => gatherer.daemon.stop(signalOf(day)))],
    [undefined, 8, early(() => gatherer.start())],
    ['reloads of the gatherer', 9, early(() => reload(gatherer))],
    ['restarts of Redis, empty', 13, early(() => fleet.redis.stop('SIGKILL'))],
    [undefined, 14, early(fleet.startRedis)],
    ['cuts of every connection to Redis', 15, () => fleet.redisCli('client kill type normal')],
    ['orders', 10, (day) => orders[day % orders.length](`198.18.${Math.floor(day / orders.length) % 256}`)],
  ];
}
