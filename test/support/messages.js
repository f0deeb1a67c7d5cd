// For tests that write to Redis as a hunter or an intruder would.
import { connectRedis } from '@bad-ips/core/platform/redis';
import { Queue } from 'bullmq';

export function connect(sandbox, address) {
  const redis = connectRedis(address);
  sandbox.defer(() => redis.disconnect());
  const options = { connection: redis, prefix: 'badips', skipVersionCheck: true, skipMetasUpdate: true };
  return { redis, queue: new Queue('evidence', options).on('error', () => {}) };
}

export function batchOf(hunter, events) {
  const status = { version: '0', firewall: 'none', outboxDepth: 0, clockOffset: 0 };
  const numbered = events.map((event, index) => [index + 1, event]);
  const feed = { applied: { seq: 0, id: '' }, wantsSnapshot: false, decisions: [] };
  return { hunter, nonce: 'n', serial: 1, outbox: 'o', after: 0, events: numbered, status, ...feed };
}

export function accusation(target) {
  const common = { at: Date.now(), service: 'ssh', rule: 'ssh/failed-password' };
  const finding = (_, i) => ({
    ...common,
    type: 'finding',
    ip: target,
    kind: 'failure',
    weight: 1,
    user: `u${i}`,
    unknownUser: true,
  });
  return [
    ...Array.from({ length: 20 }, finding),
    { ...common, type: 'block', target, until: Date.now() + 60_000, reason: 'x' },
  ];
}
