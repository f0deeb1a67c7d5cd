// Makes fixtures/ by running a fleet of the release. A network namespace keeps this host's addresses out of them:
//   unshare --net sh -c 'ip link set lo up && node test/upgrade/make-fixtures.js PATH/TO/RELEASE/bad_ips'
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PUBLISHED_RANGES } from '@bad-ips/core/trust/published-ranges';
import Sqlite from 'better-sqlite3';
import { Node, sshFailures } from '../support/fleet.js';
import { connect } from '../support/messages.js';
import { Sandbox, until } from '../support/processes.js';
import { AFTER_BACKUP, ATTACKER, BY_OPERATOR, LIFTED, LOCAL_ONLY, NETWORK, OFFICE, UNREPORTED } from './story.js';
import { bodyOf, streamOf } from './wire.js';

const release = process.argv.slice(2);
if (release.length === 0) throw new Error("give the release's command as the argument");

class ReleasedNode extends Node {
  env = { SUDO_USER: 'operator' };

  argv(args) {
    return [...release, '--config', this.configFile, ...args];
  }

  database(role) {
    return join(this.stateDir, role, `${role}.db`);
  }
}

const sandbox = new Sandbox();

function keep(name, text) {
  writeFileSync(new URL(`fixtures/${name}`, import.meta.url), text.replaceAll(sandbox.dir, '/srv'));
}

function keepDatabase(name, file) {
  const sqlite = (command) => execFileSync('sqlite3', [file, command], { encoding: 'utf8' });
  const version = `PRAGMA user_version = ${sqlite('PRAGMA user_version').trim()};\n`;
  keep(name, `-- Made by make-fixtures.js; its keys protect nothing.\n${sqlite('.dump')}${version}`);
}

/** The built-in ranges of crawlers and proxies are real addresses. A gatherer that has downloaded them leaves them out. */
function leaveOutPublishedRanges(gatherer) {
  const db = new Sqlite(gatherer.database('gatherer'));
  for (const { key } of PUBLISHED_RANGES) db.prepare("INSERT INTO meta VALUES (?, 'true')").run(`ranges of ${key}`);
  db.close();
}

/** Crawling that is too little to block an address, from enough addresses to block their network. */
function crawl() {
  const [, day, month, year, time] = new Date().toUTCString().split(' ');
  const line = (_, i) =>
    `${NETWORK.replace('0/24', 1 + (i % 12))} - - [${day}/${month}/${year}:${time} +0000] "GET /trap/${i} HTTP/1.1" 200 9 "-" "Mozilla/5.0"\n`;
  return Array.from({ length: 36 }, line).join('');
}

async function listsOf(node) {
  return { blocks: (await node.json('list')).blocks, allowed: (await node.json('list', '--allowed')).allowed };
}

async function makeFixtures() {
  const server = await sandbox.startRedis({ port: 6379 });
  const { redis, queue } = connect(sandbox, { socket: server.socket, servers: [] });
  const gatherer = new ReleasedNode(sandbox, 'gatherer').configure(`[global]\nredis_url = ${server.url}`);
  const tokens = {};
  for (const name of ['alpha', 'beta']) tokens[name] = (await gatherer.command('enroll', name)).trim();
  const [alpha, beta] = Object.entries(tokens).map(([name, token]) =>
    new ReleasedNode(sandbox, name).configure(`token = ${token}\n[robots]\ntrap_paths = /trap/*`),
  );
  leaveOutPublishedRanges(gatherer);
  await gatherer.start('gatherer');
  await Promise.all([alpha.start('hunter'), beta.start('hunter')]);

  alpha.log(sshFailures(ATTACKER, 12) + sshFailures(LIFTED, 12));
  alpha.log(crawl());
  await beta.untilFleetBlocks([ATTACKER, LIFTED]);
  await until('the network block', async () => (await beta.blocked()).includes(NETWORK));
  await gatherer.command('unblock', LIFTED);
  await gatherer.command('block', BY_OPERATOR, '--reason', 'spam run');
  await gatherer.command('allow', OFFICE, '--reason', 'office');
  await alpha.command('allow', '2001:db8:1::/48', '--reason', 'branch');
  await alpha.command('block', LOCAL_ONLY, '--reason', 'this host alone');
  const backup = join(sandbox.dir, 'backup.db');
  await gatherer.command('backup', backup);
  const lists = { backup: await listsOf(gatherer) };

  // alpha stops before the last order, so that the kept feed has news for it.
  await alpha.untilFleetBlocks([ATTACKER, BY_OPERATOR]);
  await alpha.daemon.stop();
  await gatherer.command('block', AFTER_BACKUP);
  await beta.untilFleetBlocks([ATTACKER, BY_OPERATOR, AFTER_BACKUP]);
  const feed = await streamOf(redis, 'badips:feed');

  // A copy of alpha that finds no feed has to ask for a snapshot.
  await redis.del('badips:feed');
  const blank = await new ReleasedNode(sandbox, 'blank').configure(`token = ${tokens.alpha}`).start('hunter');
  const snapshotReply = await until('a snapshot', async () =>
    (await streamOf(redis, 'badips:inbox:alpha')).find((reply) => bodyOf(reply).snapshot),
  );
  await blank.daemon.stop();
  const pages = {};
  for (const digest of bodyOf(snapshotReply).snapshot.pages) {
    pages[digest] = (await redis.getBuffer(`badips:snapshot:${digest}`)).toString('base64');
  }

  // The state is kept as it is when beta's batch waits in Redis for a gatherer that is away.
  await gatherer.daemon.stop();
  await queue.drain();
  beta.log(sshFailures(UNREPORTED, 12));
  const waiting = await until("beta's batch", async () =>
    (await queue.getWaiting()).find(({ data }) => data.message.includes('"type":"block"')),
  );
  await beta.daemon.stop();
  for (const node of [gatherer, alpha, beta]) {
    lists[node.name] = await listsOf(node);
    keepDatabase(`${node.name}.sql`, node.database(node.role));
  }
  keepDatabase('backup.sql', backup);
  const madeAt = Date.now();

  await gatherer.start();
  const acknowledgement = await until('the acknowledgement', async () =>
    (await streamOf(redis, 'badips:inbox:beta')).find(
      (reply) => bodyOf(reply).nonce === bodyOf(waiting.data.message).nonce,
    ),
  );
  const batch = { name: waiting.name, id: waiting.id, data: waiting.data };
  const keepJson = (name, value) => keep(name, `${JSON.stringify(value, null, 2)}\n`);
  keepJson('messages.json', { batch, acknowledgement, feed, snapshotReply, pages });
  keepJson('fleet.json', { madeAt, tokens, lists });
}

await makeFixtures().finally(() => sandbox.close());
