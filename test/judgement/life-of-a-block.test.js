import { DAY, HOUR } from '@bad-ips/core/text/duration';
import { expect, onTestFinished, test } from 'vitest';
import { unblock } from '../../apps/gatherer/dist/orders/orders.js';
import { Story } from '../../bench/evaluation/story.js';
import { ClockedFleet } from '../support/clocked-fleet.js';

const IP = '203.0.113.7';

async function attackedFleet() {
  const fleet = await ClockedFleet.open();
  onTestFinished(() => fleet.close());
  const story = new Story(IP, 1);
  const bystander = await fleet.hunter('bystander');
  const tell = (more) => fleet.play(more(story).lines.splice(0));
  await tell((s) => s.repeat(8, 1, () => s.ssh('root')));
  return { fleet, story, tell, block: () => bystander.blocks().find(({ target }) => target === IP) };
}

test('a fleet block holds through its eight days, whatever else fails, and then ends', async () => {
  const { fleet, tell, block } = await attackedFleet();
  const { until } = block();
  expect(until - fleet.now).toBeGreaterThan(8 * DAY - HOUR);
  for (let day = 1; day < 8; day++) {
    await tell((s) => (day % 2 ? s.wait(86_400).ssh('ada') : s.wait(86_400).sshGarbage()));
    expect(block()?.until, `day ${day}`).toBe(until);
  }
  fleet.now = until - 1;
  expect(block()).toBeDefined();
  fleet.now = until;
  expect(block()).toBeUndefined();
});

test('a new attack extends it', async () => {
  const { fleet, tell, block } = await attackedFleet();
  await tell((s) => s.wait(5 * 86_400).repeat(8, 1, () => s.ssh('root')));
  expect(block().until - fleet.now).toBeGreaterThan(8 * DAY - HOUR);
});

test('after an unblock, an address starts as a fresh one does', async () => {
  const { fleet, tell, block } = await attackedFleet();
  fleet.now += 500;
  unblock(fleet.gatherer, IP, { actor: 'test' });
  await fleet.exchange();
  await tell((s) => s.wait(10).repeat(4, 1, () => s.ssh('root')));
  expect([...fleet.hunters.values()].flatMap((hunter) => hunter.blocks())).toEqual([]);
  await tell((s) => s.repeat(4, 1, () => s.ssh('root')));
  expect(block()).toBeDefined();
});

test('evidence from before the unblock of a prefix gives no block when it arrives late', async () => {
  const { fleet, story } = await attackedFleet();
  const late = new Story('203.0.113.8', 2);
  late.at = story.at;
  const away = await fleet.hunter('away');
  const { lines } = late.repeat(20, 1, () => late.ssh('root'));
  away.tracker.take({ source: 'auth.log', lines: lines.map(({ text }) => text), skipped: 0, position: '0' });
  fleet.now += HOUR / 2;
  unblock(fleet.gatherer, '203.0.113.0/24', { actor: 'test' });
  await fleet.exchange();
  expect(away.sent.filter(({ type }) => type === 'block')).toHaveLength(1);
  expect([...fleet.hunters.values()].flatMap((hunter) => hunter.blocks())).toEqual([]);
});
