import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { isWithin } from '@bad-ips/core/net/target';
import { HOUR } from '@bad-ips/core/text/duration';
import { expect, test } from 'vitest';
import { CLIENT, fixtureOf, readerOf } from '../../apps/hunter/test/detection/samples.js';
import * as heldOut from '../../bench/evaluation/held-out.js';
import * as tuning from '../../bench/evaluation/stories.js';
import { Story } from '../../bench/evaluation/story.js';
import { ClockedFleet, OFFLINE } from '../support/clocked-fleet.js';
import { badIps } from '../support/processes.js';
import { testSandbox } from '../support/sandbox.js';

const MOST_SEVERE = ['likely_clean', 'suspicious', 'malicious'];

async function byScan(lines) {
  const { dir } = testSandbox();
  const sources = [...new Set(lines.map(({ source }) => source))];
  const files = sources.map((source, index) => {
    const texts = lines.filter((line) => line.source === source).map(({ text }) => `${text}\n`);
    writeFileSync(join(dir, `${index}.log`), texts.join(''));
    return join(dir, `${index}.log`);
  });
  writeFileSync(join(dir, 'conf'), OFFLINE);
  const { stdout } = await badIps(['--config', join(dir, 'conf'), 'scan', '--format', 'json', ...files]);
  const { blocks, networks } = JSON.parse(stdout);
  return {
    blocks: Object.fromEntries(
      blocks.map(({ target, scope, verdict, propagate }) => [target, { scope, verdict, propagate }]),
    ),
    networks: networks.filter(({ blocked }) => blocked).map(({ prefix }) => prefix),
  };
}

async function live(lines) {
  const fleet = await ClockedFleet.open();
  const verdicts = new Map();
  const { analyses } = fleet.gatherer;
  fleet.now = lines[0].at;
  const note = (ip) => {
    const verdict = analyses.get(ip)?.verdict;
    if (MOST_SEVERE.indexOf(verdict) > MOST_SEVERE.indexOf(verdicts.get(ip))) verdicts.set(ip, verdict);
  };
  for (const line of lines) {
    note(line.ip);
    await fleet.play([line]);
    note(line.ip);
  }
  await fleet.wait(2 * HOUR);
  for (const { ip } of lines) note(ip);
  await fleet.close();
  const local = [...fleet.hunters.values()].flatMap(({ sent }) => sent).filter(({ type }) => type === 'block');
  const sent = fleet.published.filter(({ kind }) => kind === 'block').map(({ key }) => key);
  const widest = [...local.filter(({ scope }) => scope === 'all').map(({ target }) => target), ...sent];
  const targets = [...local.map(({ target }) => target), ...sent];
  return {
    blocks: Object.fromEntries(
      targets.map((target) => [
        target,
        {
          scope: widest.includes(target) ? 'all' : 'service',
          verdict: verdicts.get(target),
          propagate: sent.includes(target),
        },
      ]),
    ),
    networks: fleet.published.filter(({ kind }) => kind === 'network').flatMap(({ prefixes }) => prefixes),
  };
}

/** Gives what both decided. */
async function agreed(lines) {
  const [scanned, lived] = [await byScan(lines), await live(lines)];
  expect(lived.blocks).toEqual(scanned.blocks);
  const refusedBy = ({ networks }) => lines.filter(({ ip }) => networks.some((prefix) => isWithin(prefix, ip))).length;
  expect(refusedBy(lived)).toBe(refusedBy(scanned));
  return scanned;
}

/** A scan knows one host, and reads an access log's times in whole seconds. */
function linesOf(stories) {
  const lines = stories
    .flatMap((story) => story.lines)
    .map((line) => ({ ...line, host: 0, at: line.text.startsWith(line.ip) ? line.at - (line.at % 1000) : line.at }));
  return lines.sort((a, b) => a.at - b.at);
}

test.each([
  ['honest', tuning.honest],
  ['hostile', tuning.hostile],
  ['held-out honest', heldOut.honest],
  ['held-out hostile', heldOut.hostile],
])('scan and a live fleet agree on the %s stories', async (_, kinds) => {
  const stories = Object.values(kinds).map((tell, index) => {
    const story = new Story(`198.18.${index}.7`, index);
    tell(story);
    return story;
  });
  expect(Object.keys((await agreed(linesOf(stories))).blocks).length).toBeGreaterThan(0);
});

const FIXTURES = readdirSync(new URL('../../apps/hunter/test/detection/fixtures', import.meta.url));

function timed(texts) {
  const reader = readerOf();
  const now = Date.now();
  return texts.map((text) => {
    reader.read(text);
    return { text, at: reader.time() ?? now };
  });
}

test('scan and a live fleet agree on the lines of every fixture, repeated', async () => {
  let blocked = 0;
  for (const [index, file] of FIXTURES.entries()) {
    const ip = `198.18.${index}.7`;
    const texts = fixtureOf(file.replace('.log', '')).samples.map(({ line }) => line.replaceAll(CLIENT, ip));
    // The samples are of many dates, and a live hunter's clock does not go back.
    const inOrder = timed(texts).sort((a, b) => a.at - b.at);
    const lines = timed(inOrder.flatMap(({ text }) => Array(6).fill(text))).map((line) => ({
      ...line,
      ip,
      source: file,
    }));
    blocked += Object.keys((await agreed(lines)).blocks).length;
  }
  expect(blocked).toBeGreaterThan(FIXTURES.length / 2);
});

function fromOneNetwork(tell) {
  const start = new Story('', 1).at;
  return Array.from({ length: 40 }, (_, index) => {
    const story = new Story(`198.18.0.${index + 1}`, index);
    story.at = start + index * 2000;
    tell(story, index);
    return story;
  });
}

test('scan and a live fleet agree on a crawl, and on a network whose visitors each get one 429', async () => {
  const crawl = fromOneNetwork((story, index) => story.repeat(3, 1, () => story.web(`/a/b/a/b/a/b/${index}`, 200)));
  expect((await agreed(linesOf(crawl))).networks).toEqual(['198.18.0.0/24']);
  expect(await agreed(linesOf(fromOneNetwork((story) => story.web('/', 429))))).toEqual({ blocks: {}, networks: [] });
});
