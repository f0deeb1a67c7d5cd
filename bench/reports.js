// Times `--report` on stored blocks (default 1,000,000 over 90 days), then propagation with and without ten reports.
import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { DAY, HOUR } from '@bad-ips/core/text/duration';
import { sshFailures, startFleet } from '../test/support/fleet.js';
import { Sandbox } from '../test/support/processes.js';

const BLOCKS = Number(process.argv[2] ?? 1_000_000);
const SPAN = 90 * DAY;
const sandbox = new Sandbox();

/** Half are hunters' own and half the fleet's. All last 8 days, so about 9% are in force. */
function fill(node, now) {
  const rows = `WITH RECURSIVE n(i) AS (SELECT 0 UNION ALL SELECT i + 1 FROM n WHERE i + 1 < ${BLOCKS / 2}),
    row AS (SELECT i, i * 7919 % 300000 AS k, ${now - SPAN} + i * ${Math.floor((2 * SPAN) / BLOCKS)} AS at FROM n)`;
  const shared = `printf('2001:db8:%x:%x::/64', k / 1000 + 1, k % 1000 + 1), iif(i % 3, 'ssh', 'nginx'), '5 failures',
    at, at + ${8 * DAY}, 64496 + k % 997, substr('USCNBRDEINNL', k % 6 * 2 + 1, 2)`;
  const columns = 'target, service, reason, started_at, until, asn, country_code';
  const insert = (table, more, values) =>
    node.query(
      'gatherer',
      `${rows} INSERT INTO ${table} (${columns}, ${more}) SELECT ${shared}, ${values} FROM row RETURNING 1`,
    );
  insert('local_blocks', 'hunter, rule', "iif(i % 2, 'alpha', 'beta'), 'ssh/failed-password'");
  insert('fleet_blocks', 'origin, confidence, flagged, feed_seq', "'review', 90, 0, 0");
}

try {
  const { gatherer, hunters, gathererUrl } = await startFleet(sandbox);
  const now = Date.now();
  await gatherer.daemon.stop();
  fill(gatherer, now);
  for (const args of [[], ['--detailed']]) {
    const times = [];
    for (let round = 0; round < 3; round++) {
      const began = performance.now();
      const { totals } = await gatherer.json('--report', ...args);
      times.push(Math.round(performance.now() - began));
      assert.ok(Math.abs(totals.blocks - (BLOCKS / 2) * ((8 * DAY) / SPAN)) < (BLOCKS * HOUR) / SPAN);
    }
    console.log(`--report ${args}: ${times.join(', ')} ms`);
  }

  await gatherer.start();
  const { token } = await gatherer.json('dashboard');
  let host = 0;
  const propagate = async () => {
    const target = `198.18.${++host}.1`;
    const began = performance.now();
    hunters[0].log(sshFailures(target, 12));
    while (!hunters[1].fleetBlocks().includes(target)) {
      assert.ok(performance.now() - began < 30_000, `${target} did not propagate`);
      await sleep(2);
    }
    return performance.now() - began;
  };
  /** No two are the same, so none can share another's answer. */
  const tenReports = () =>
    Array.from({ length: 10 }, async (_, index) => {
      const url = `${gathererUrl}/api/report?country=1&trends=1&offenders=1&history=${168 + index}h`;
      assert.ok((await (await fetch(url, { headers: { authorization: `Bearer ${token}` } })).json()).trends);
    });
  await Promise.all([propagate(), ...tenReports()]);
  // The two cases take turns, so that warming up and other load favour neither.
  const times = { alone: [], 'during ten reports': [] };
  for (let round = 0; round < 20; round++) {
    const reports = round % 2 ? tenReports() : [];
    for (let each = 0; each < 8; each++) {
      await sleep(100);
      Object.values(times)[round % 2].push(await propagate());
    }
    await Promise.all(reports);
  }
  for (const [label, each] of Object.entries(times)) {
    const [median, slow] = [0.5, 0.95].map((share) => each.sort((a, b) => a - b)[Math.floor(each.length * share)]);
    console.log(`propagation ${label}: median ${median.toFixed(1)} ms, 95th percentile ${slow.toFixed(1)} ms`);
  }
} finally {
  await sandbox.close();
}
