import { parseConfig } from '@bad-ips/core/config/load';
import { formatIpv4 } from '@bad-ips/core/net/address';
import { FOR_EVER, HOUR, MINUTE } from '@bad-ips/core/text/duration';
import { Counter } from '@bad-ips/scoring/counting/counter';
import { expect, test } from 'vitest';

const IP = '203.0.113.7';
const START = Date.UTC(2025, 2, 3);
const failure = { service: 'ssh', rule: 'ssh/failed-password', kind: 'failure', ip: IP, weight: 1, user: 'alice' };
const success = { ...failure, rule: 'ssh/accepted', kind: 'success', weight: 0 };
const counterOf = (config = '', earlier = 0) => new Counter(parseConfig(config), () => earlier);

/** What the last of these gives. */
function play(counter, minutes, finding = failure) {
  return minutes.map((minute) => counter.count(finding, IP, START + minute * MINUTE)).at(-1);
}

test('blocks at the threshold within the window, in any order, and names no user', () => {
  expect(play(counterOf(), [0, 1, 2, 3])).toBeUndefined();
  expect(play(counterOf(), [0, 3, 6, 9, 12, 15])).toBeUndefined();
  expect(play(counterOf(), [15, 12, 9, 6, 3, 0])).toBeUndefined();
  expect(play(counterOf(), [4, 0, 3, 1, 2])).toMatchObject({
    target: IP,
    reason: '5 ssh failures in 4m (ssh/failed-password)',
  });
});

test.each([
  [0, 1],
  [3, 8],
  [5000, 192],
])('after %i earlier blocks, a block lasts %i hours', (earlier, hours) => {
  expect(play(counterOf('', earlier), [0, 0, 0, 0, 0]).until).toBe(START + hours * HOUR);
});

test.each([
  [0, HOUR],
  [1, 5 * HOUR],
  [2, FOR_EVER],
  [9, FOR_EVER],
])('after %i earlier blocks, repeat_block_times gives %i ms', (earlier, span) => {
  const counter = counterOf('[rule:ssh]\nrepeat_block_times = 5h forever', earlier);
  expect(play(counter, [0, 0, 0, 0, 0]).until).toBe(START + span);
});

test.each([
  [[1, 2], 168],
  [[1, 25], 4],
])('with blocks %j hours ago, recidive gives %i hours', (ago, hours) => {
  const earlier = (_, since = 0) => ago.filter((each) => START - each * HOUR >= since).length;
  const counter = new Counter(parseConfig('[hunter]\nrecidive_blocks = 3'), earlier);
  expect(play(counter, [0, 0, 0, 0, 0]).until).toBe(START + hours * HOUR);
});

test('a login forgives only its own user', () => {
  for (const [user, blocked] of [
    ['alice', false],
    ['bob', true],
  ]) {
    const counter = counterOf();
    play(counter, [0, 0, 0, 0]);
    play(counter, [1], { ...success, user });
    expect(play(counter, [2]) !== undefined).toBe(blocked);
  }
});

test.each(['forgeable', 'observed'])('%s findings never block', (flag) => {
  expect(play(counterOf(), [0], { ...failure, weight: 50, [flag]: true })).toBeUndefined();
});

test('a rule with its own threshold is counted apart, and forgotten with its target', () => {
  const counter = counterOf('[rule:ssh/invalid-user]\nmax_failures = 2\nfind_time = 1d\nblock_time = 2h');
  const invalid = { ...failure, rule: 'ssh/invalid-user' };
  play(counter, [0, 0, 0, 0]);
  expect(play(counter, [0], invalid)).toBeUndefined();
  counter.forget(IP);
  expect(play(counter, [1], invalid)).toBeUndefined();
  expect(play(counter, [600], invalid).until).toBe(START + 12 * HOUR);
});

test('a flood of addresses neither hides an attacker nor gets blocked', () => {
  const counter = counterOf();
  const blocked = [];
  for (let i = 0; i <= 200_000; i++) {
    const block = counter.count(failure, i % 50_000 === 0 ? IP : formatIpv4(0x0a000000 + i), START + i);
    if (block) blocked.push(block.target);
  }
  expect(blocked).toEqual([IP]);
});
