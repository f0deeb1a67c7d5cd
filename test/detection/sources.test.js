import { execFileSync } from 'node:child_process';
import { appendFileSync, copyFileSync, readFileSync, renameSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { Node, sshFailures, startFleet } from '../support/fleet.js';
import { badIps, until } from '../support/processes.js';
import { testSandbox } from '../support/sandbox.js';

const [VICTIM, ATTACKER] = ['203.0.113.7', '198.51.100.9'];
const [HOUR, DAY] = [3_600_000, 86_400_000];
let port = 1000;
const failed = (ip) => `sshd[${++port}]: Failed password for invalid user u${port} from ${ip} port ${port} ssh2`;
const lines = (count, line) => Array.from({ length: count }, (_, i) => `${line(i)}\n`).join('');
const iso = (ago = 0) => new Date(Date.now() - ago).toJSON();
const cli = (args, input) => badIps(['--config', '/dev/null', ...args], { input });

/** Blocks in force, from the hunter's database. */
const blocks = (node) =>
  node.query('hunter', 'SELECT target FROM blocks WHERE until > ? ORDER BY 1', Date.now()).map(({ target }) => target);
const untilBlocked = (node, ip) =>
  until(
    () => `a block of ${ip}:\n${node.daemon.stderr}`,
    () => blocks(node).includes(ip),
    15_000,
  );

describe('lines that a container runtime has cut', () => {
  const FORMATS = {
    docker: (text, more, stream = 'stdout') =>
      `${JSON.stringify({ log: more ? text : `${text}\n`, stream, time: iso() }).replaceAll('<', '\\u003c')}\n`,
    cri: (text, more, stream = 'stdout') => `${iso()} ${stream} ${more ? 'P' : 'F'} ${text}\n`,
    journal: (MESSAGE, more, stream = 'stdout') => {
      const partial = more ? { CONTAINER_PARTIAL_MESSAGE: 'true' } : {};
      const PRIORITY = stream === 'stdout' ? '6' : '3';
      return `${JSON.stringify({ MESSAGE, _UID: '0', CONTAINER_ID: 'abc', PRIORITY, ...partial })}\n`;
    },
  };
  const head = `198.51.100.99 - - [18/Dec/2026:23:00:00 +0000] "GET /a HTTP/1.1" 200 1 "-" "`;
  const forged = `Dec 18 23:00:00 h sshd[1]: message repeated 9 times: [ Failed password for root from ${VICTIM} port 1 ssh2]`;
  const guess = (ip) => `Dec 18 23:00:00 h ${failed(ip)}`;

  test.each(Object.keys(FORMATS))('%s: pieces are joined, and no tail passes for a line', async (name) => {
    const record = FORMATS[name];
    const whole = guess(ATTACKER);
    const log = [
      [record(head, true), record(guess('198.51.100.1'), false, 'stderr'), record(forged)],
      [record('Dec 18 23:00:01 h last message repeated 3 times')],
      [record(whole.slice(0, 40), true), record(whole.slice(40))],
      [record(head, true), ...new Array(5).fill(record('x'.repeat(16_384), true)), record(forged)],
      // Escapes make this piece's record too long to read.
      [record(head + (name === 'docker' ? '<'.repeat(16_000) : 'x'.repeat(70_000)), true), record(forged)],
      [record(guess('198.51.100.2'))],
    ];
    const { stdout, stderr } = await cli(['scan', '--lines', '-'], log.flat().join(''));
    const blamed = stdout.match(/(?<="ip":")[^"]+/g).filter((ip) => ip !== '198.51.100.99');
    expect(blamed).toEqual(['198.51.100.1', ATTACKER, '198.51.100.2']);
    expect(stderr).toContain('skipped 2 line(s) over 64 KB');
  });

  test.each(['docker', 'cri'])('%s: nor after a start at the end, a rotation or a restart', async (name) => {
    const record = FORMATS[name];
    const node = new Node(testSandbox(), 'host').configure('');
    const finishLine = async (ip) => {
      node.log(record(forged) + Array.from({ length: 5 }, () => record(guess(ip))).join('') + record(head, true));
      await untilBlocked(node, ip);
    };
    node.log(record(head, true));
    await node.start('hunter');
    await finishLine('198.51.100.1');
    renameSync(node.logFile, `${node.logFile}.1`);
    await finishLine('198.51.100.2');
    await node.daemon.stop();
    renameSync(node.logFile, `${node.logFile}.1`);
    node.log('');
    await node.start('hunter');
    await finishLine('198.51.100.3');
    expect(blocks(node)).toEqual(['198.51.100.1', '198.51.100.2', '198.51.100.3']);
  });
});

describe('what a file holds when it is opened', () => {
  const history = () =>
    lines(30, () => failed('203.0.113.9')) +
    lines(30, () => `${iso(3 * DAY)} h ${failed('203.0.113.8')}`) +
    lines(7, (i) => `${iso((28 - 4 * i) * DAY)} h ${failed(VICTIM)}`) +
    lines(30, () => failed('203.0.113.10'));

  test('is timed by its own clock, and old lines block nobody on the host or the fleet', async () => {
    const sandbox = testSandbox();
    const hunterConfig = `file_sources = ${sandbox.dir}/alpha/*.log`;
    const { gatherer, hunters } = await startFleet(sandbox, { hunters: ['alpha'], hunterConfig });
    const [node] = hunters;
    const ways = [
      (text) => {
        writeFileSync(`${node.logFile}~new`, text);
        renameSync(`${node.logFile}~new`, node.logFile);
      },
      (text) => writeFileSync(join(node.dir, 'copied.log'), text),
      (text) => writeFileSync(node.logFile, text),
      async (text) => {
        truncateSync(node.logFile);
        await sleep(1500);
        node.log(text);
      },
    ];
    const attackers = ways.map((_, i) => `198.51.100.${i + 1}`);
    for (const [i, put] of ways.entries()) {
      await sleep(50);
      await put(history() + sshFailures(attackers[i], 20));
      await untilBlocked(node, attackers[i]);
    }
    await gatherer.untilFleetBlocks(attackers);
    expect(await node.blocked()).toEqual(attackers);
  });

  test('does not count again if it was read before', async () => {
    const node = new Node(testSandbox(), 'host');
    await node.configure(`file_sources = ${node.dir}/*.log`).start('hunter');
    let marks = 0;
    const mark = (file = node.logFile) => {
      appendFileSync(file, sshFailures(`198.51.100.${++marks}`, 5));
      return untilBlocked(node, `198.51.100.${marks}`);
    };
    node.log(`first\n${sshFailures(VICTIM, 4)}`);
    await mark();
    for (const script of ['1d', 's/ host / gate /']) {
      execFileSync('sed', ['-i', script, node.logFile]);
      await sleep(50);
      await mark();
    }
    writeFileSync(node.logFile, readFileSync(node.logFile, 'utf8').replaceAll(' gate ', ' door '));
    await sleep(50);
    await mark();
    copyFileSync(node.logFile, join(node.dir, 'copy.log'));
    await mark(join(node.dir, 'copy.log'));
    expect(blocks(node)).not.toContain(VICTIM);
    node.log(sshFailures(VICTIM, 1));
    await untilBlocked(node, VICTIM);
  });

  test('blocks at once after a rotation, even if its clock is in another zone', async () => {
    const node = await new Node(testSandbox(), 'host', { env: { TZ: 'UTC' } }).configure('').start('hunter');
    for (const [i, hours] of [5, -9.5].entries()) {
      const stamp = () =>
        new Date(Date.now() - hours * HOUR).toUTCString().replace(/.*, (..) (...) \d+(.*) GMT/, '$2 $1$3');
      renameSync(node.logFile, `${node.logFile}.1`);
      node.log(lines(5, () => `${stamp()} h ${failed(`198.51.100.${i + 1}`)}`));
      await untilBlocked(node, `198.51.100.${i + 1}`);
    }
    expect(blocks(node)).toHaveLength(2);
  });
});
