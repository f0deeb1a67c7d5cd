import { DAY, HOUR } from '@bad-ips/core/text/duration';
import { expect, test } from 'vitest';
import { storeEvents } from '../../apps/gatherer/dist/ingest/events.js';
import { testSandbox } from '../support/sandbox.js';
import { emptyHistory, HOSTILE } from './history.js';

const OFFICE = '192.0.2.40';

async function setUp() {
  const history = await emptyHistory(testSandbox());
  const { gatherer, clock, enroll } = history;
  for (const hunter of ['mail', 'nas']) enroll(hunter);
  const notice = (more) => {
    const at = more.at ?? clock.now;
    return { type: 'notice', target: OFFICE, service: 'dovecot', failures: 6, since: at - HOUR, at, ...more };
  };
  const tell = (hunter, ...notices) => storeEvents(gatherer, hunter, notices.map(notice));
  return { ...history, tell, shown: async () => (await history.node.json('report')).notices };
}

test('every format of the report gives a notice, and its account stays text', async () => {
  const { node, tell, shown } = await setUp();
  const user = `\`x\`${HOSTILE}`;
  tell('mail', { user, period: 90_000 });
  expect(await shown()).toMatchObject([{ user, hunter: 'mail', period: 90_000 }]);
  const outputs = ['text', 'csv', 'html'].map((format) => node.command('report', '--format', format));
  for (const output of await Promise.all([...outputs, node.command('status'), node.command('why', OFFICE)])) {
    expect(output).toMatch(/The account `x`=cmd.* every 1m 30s since .*; probably a device with an old password/);
    for (const character of ['\u001b', '\u202e']) expect(output).not.toContain(character);
  }
  expect(await outputs[1]).not.toContain(';=');
  expect(await outputs[2]).not.toContain('<script');
});

test('a notice keeps its start while it goes on, and ends after a quiet day', async () => {
  const { clock, tell, shown } = await setUp();
  const { now } = clock;
  tell('mail', { user: 'fay', at: now - 5 * HOUR }, { user: 'fay' }, { user: 'gus', at: now - DAY - 1 });
  expect(await shown()).toMatchObject([{ user: 'fay', since: now - 6 * HOUR, at: now }]);
  tell('mail', { user: 'gus' });
  expect((await shown()).find(({ user }) => user === 'gus').since).toBe(now - HOUR);
});

test("a hunter's flood of notices is bounded, and does not push out another's", async () => {
  const { node, gatherer, clock, tell, shown } = await setUp();
  tell('nas', { target: '192.0.2.41', at: clock.now - HOUR });
  tell('mail', ...Array.from({ length: 1100 }, (_, i) => ({ user: `u${i}` })));
  expect(gatherer.db.prepare('SELECT count(*) FROM notices').pluck().get()).toBe(1001);
  expect(await shown()).toHaveLength(50);
  expect((await node.json('why', '192.0.2.41')).notices).toMatchObject([{ hunter: 'nas' }]);
});
