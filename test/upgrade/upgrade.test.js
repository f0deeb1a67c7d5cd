// A fleet of release f9e7401 is upgraded one role at a time. The role that is still old is played from its kept messages.
import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { seal, signingKey } from '@bad-ips/core/protocol/signing';
import { describe, expect, test } from 'vitest';
import { until } from '../support/processes.js';
import { gathererKeys, lists, messages, releasedFleet, tablesOf, tokenOf, writeDatabase } from './released-fleet.js';
import * as shapes from './released-shapes.js';
import { AFTER_BACKUP, ATTACKER, BY_OPERATOR, LIFTED, LOCAL_ONLY, NETWORK, UNREPORTED } from './story.js';
import { bodyOf, openSigned, streamOf } from './wire.js';

const NEWCOMER = '203.0.113.12';
const FLEET_BLOCKS = [ATTACKER, BY_OPERATOR, AFTER_BACKUP];
const keptBatch = bodyOf(messages.batch.data.message);
const keptAcknowledgement = bodyOf(messages.acknowledgement);

/** By the key in the tokens, which is all that an old hunter trusts. */
const fromGatherer = (purpose, message) => openSigned(tokenOf('beta').gathererKey, purpose, message);
const entriesIn = (page) => JSON.parse(gunzipSync(page)).map((entry) => shapes.entry.parse(entry));
const holding = (rows) => expect.arrayContaining(rows.map((row) => expect.objectContaining(row)));

/** It lists what the release listed, and has every row that it had. */
async function expectWhole(node, name = node.name) {
  const { blocks, allowed } = lists[name];
  const [listed, allowList] = await Promise.all([node.json('list'), node.json('list', '--allowed')]);
  expect(listed.blocks).toEqual(holding(blocks));
  expect(listed.blocks).toHaveLength(blocks.length);
  expect(allowList.allowed).toEqual(holding(allowed));
  for (const [table, rows] of Object.entries(tablesOf(name))) {
    expect(node.query(node.role, `SELECT * FROM ${table}`), table).toEqual(holding(rows));
  }
}

test("the frozen shapes take the release's own messages, and refuse one that lacks a field", () => {
  const events = shapes.batch.parse(keptBatch).events;
  shapes.reply.parse(fromGatherer('reply', messages.acknowledgement));
  shapes.reply.parse(fromGatherer('reply', messages.snapshotReply));
  for (const message of messages.feed) shapes.feedMessage.parse(fromGatherer('feed', message));
  const entries = Object.values(messages.pages).flatMap((page) => entriesIn(Buffer.from(page, 'base64')));
  expect(new Set(entries.map(({ kind }) => kind))).toEqual(new Set(['block', 'allow', 'network', 'lift']));

  const block = entries.find(({ kind }) => kind === 'block');
  expect(() => shapes.entry.parse({ ...block, flagged: undefined })).toThrow();
  expect(() => shapes.batch.parse({ ...keptBatch, events: [[1, { ...events[0][1], at: undefined }]] })).toThrow();
});

describe('the gatherer first', () => {
  test("it keeps its state and keys, takes an old hunter's batch, and answers as the release did", async () => {
    const { host, redis, queue } = await releasedFleet();
    const gatherer = host('gatherer');
    await expectWhole(gatherer);
    const replyTo = (nonce) =>
      until('a reply', async () =>
        (await streamOf(redis, 'badips:inbox:beta'))
          .map((message) => shapes.reply.parse(fromGatherer('reply', message)))
          .find((reply) => reply.nonce === nonce),
      );

    const { name, data, id } = messages.batch;
    await queue.add(name, data, { jobId: id });
    await gatherer.start();
    const { stored, serial, diverged } = keptAcknowledgement;
    expect(await replyTo(keptBatch.nonce)).toMatchObject({ stored, serial, diverged });
    await gatherer.untilFleetBlocks([...FLEET_BLOCKS, UNREPORTED]);
    await gatherer.command('unblock', AFTER_BACKUP);

    const asking = { ...keptBatch, nonce: 'snapshot', serial: serial + 1, wantsSnapshot: true };
    await queue.add(name, { ...data, message: seal(signingKey(tokenOf('beta').keys), 'batch', asking) });
    const { snapshot } = await replyTo(asking.nonce);
    const pages = await Promise.all(snapshot.pages.map((digest) => redis.getBuffer(`badips:snapshot:${digest}`)));
    expect(pages.map((page) => createHash('sha256').update(page).digest('base64url'))).toEqual(snapshot.pages);
    expect(pages.flatMap(entriesIn)).toEqual(
      holding([
        { kind: 'block', key: UNREPORTED },
        { kind: 'network', key: NETWORK },
        { kind: 'lift', key: AFTER_BACKUP },
      ]),
    );

    // An old hunter follows the feed only while each message names the one before.
    const published = await streamOf(redis, 'badips:feed');
    expect(published.slice(0, messages.feed.length)).toEqual(messages.feed);
    const feed = published.map((message) => shapes.feedMessage.parse(fromGatherer('feed', message)));
    expect(feed.slice(1).map(({ seq, previous }) => [seq - 1, previous])).toEqual(
      feed.slice(0, -1).map(({ seq, id }) => [seq, id]),
    );
    expect(feed.flatMap(({ changes }) => changes)).toContainEqual({ op: 'remove', kind: 'block', key: AFTER_BACKUP });
    expect(gatherer.query('gatherer', 'SELECT why FROM set_aside')).toEqual([]);
  });
});

describe('a hunter first', () => {
  /** Starts a new hunter on its old state, and plays the old gatherer to it. */
  async function upgradeHunter(name) {
    const fleet = await releasedFleet();
    const { redis, queue, now } = fleet;
    const token = tokenOf(name);
    await redis.acl('SETUSER', token.redis.username, 'on', `>${token.redis.password}`, '~*', '+@all');
    const hunter = fleet.host(name);
    await expectWhole(hunter);
    await hunter.start();

    const answered = new Set();
    const nextBatch = () =>
      until('a batch', async () => {
        const jobs = await queue.getWaiting();
        const job = jobs.find(({ id }) => !answered.has(id));
        if (!job) return undefined;
        answered.add(job.id);
        const batch = shapes.batch.parse(openSigned(token.keys.publicKey, 'batch', job.data.message));
        expect([job.id, job.data.from]).toEqual([`${name}@${batch.nonce}`, name]);
        return batch;
      });
    // A reply counts only with the batch's random nonce, so a kept one is signed again.
    const answer = ({ nonce }, kept) => {
      const message = seal(signingKey(gathererKeys), 'reply', { ...kept, nonce, now: now() });
      return redis.xadd(`badips:inbox:${name}`, '*', 'message', message);
    };
    return { ...fleet, hunter, nextBatch, answer };
  }

  test('it keeps its own blocks, and follows the old feed from where it was', async () => {
    const { hunter, redis } = await upgradeHunter('alpha');
    expect(hunter.fleetBlocks()).not.toContain(AFTER_BACKUP);
    for (const message of messages.feed)
      await redis.xadd('badips:feed', `${bodyOf(message).seq}-0`, 'message', message);
    await hunter.untilFleetBlocks(FLEET_BLOCKS);
    expect(new Set(await hunter.blocked())).toEqual(new Set([...FLEET_BLOCKS, LOCAL_ONLY, NETWORK]));
  });

  test('with no feed in Redis, it takes an old snapshot', async () => {
    const { hunter, redis, nextBatch, answer } = await upgradeHunter('alpha');
    for (const [digest, page] of Object.entries(messages.pages)) {
      await redis.set(`badips:snapshot:${digest}`, Buffer.from(page, 'base64'));
    }
    const greeting = await nextBatch();
    const { snapshot, ...behind } = { ...bodyOf(messages.snapshotReply), stored: greeting.after };
    await answer(greeting, behind);
    const asking = await nextBatch();
    expect(asking.wantsSnapshot).toBe(true);
    await answer(asking, { ...behind, snapshot });
    await hunter.untilFleetBlocks(FLEET_BLOCKS);
  });

  test('it sends what waited in its outbox, takes the old acknowledgement, and reports anew', async () => {
    const { hunter, nextBatch, answer, attack } = await upgradeHunter('beta');
    const { stored } = keptAcknowledgement;
    const { outbox, after, applied } = keptBatch;
    const nothingNew = { ...keptAcknowledgement, head: applied.seq };
    await answer(await nextBatch(), { ...nothingNew, stored: after });
    let batch = await nextBatch();
    expect(batch).toMatchObject({ outbox, after, applied });
    // Times are corrected by the measured clock offset, so they may differ.
    const timeless = (events) => events.map(([seq, { at, until, ...event }]) => [seq, event]);
    expect(timeless(batch.events)).toEqual(expect.arrayContaining(timeless(keptBatch.events)));

    attack(hunter, NEWCOMER);
    await until('the new block to be sent', async () => {
      await answer(batch, nothingNew);
      batch = await nextBatch();
      return batch.events.some(([, { type, target }]) => type === 'block' && target === NEWCOMER);
    });
    expect(batch.after).toBe(stored);
  });
});

test('with both roles upgraded, the fleet goes on from where it was, on its old tokens', async () => {
  const { host, attack } = await releasedFleet();
  const gatherer = await host('gatherer').start();
  const [alpha, beta] = await Promise.all([host('alpha').start(), host('beta').start()]);
  attack(alpha, NEWCOMER);
  for (const node of [gatherer, alpha, beta]) await node.untilFleetBlocks([...FLEET_BLOCKS, UNREPORTED, NEWCOMER]);
  const blocked = await alpha.blocked();
  expect(blocked).toEqual(expect.arrayContaining([LOCAL_ONLY, NETWORK]));
  expect(blocked).not.toContain(LIFTED);
  expect(gatherer.query('gatherer', 'SELECT why FROM set_aside')).toEqual([]);
});

test("the release's backup restores, and a hunter hands back the order that came after it", async () => {
  const { host, blankHost } = await releasedFleet();
  const gatherer = blankHost('gatherer');
  await gatherer.command('restore', writeDatabase('backup', join(gatherer.dir, 'backup.db')));
  await expectWhole(gatherer, 'backup');
  expect(gatherer.fleetBlocks()).not.toContain(AFTER_BACKUP);
  await gatherer.start();
  const beta = await host('beta').start();
  for (const node of [gatherer, beta]) await node.untilFleetBlocks([...FLEET_BLOCKS, UNREPORTED]);
});
