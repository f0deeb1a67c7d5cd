// Mixes generated crawls into a real access log, and checks what `scan` would block.
// Usage: node bench/crawls.js ACCESS_LOG

import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseConfig } from '@bad-ips/core/config/load';
import { formatAddress, sizeOf, toPrefix } from '@bad-ips/core/net/prefix';
import { PrefixTable } from '@bad-ips/core/net/prefix-table';
import { openRouting } from '../apps/gatherer/dist/intel/routing/routing.js';
import { BROWSER } from '../test/robots/site.js';
import { badIps, Sandbox } from '../test/support/processes.js';
import { random } from './random.js';

const ADDRESSES = 1500;
const HOSTING = [24940, 51167, 20473, 63949, 12876, 9009, 36352, 60781, 197540, 53667, 46664, 3223, 14061, 16276];
const STYLES = {
  segments: (i) => `/blog/tags/linux/tags/linux/${i}`,
  parameters: (i) => `/search?sort=date&page=${i}&sort=date`,
  plain: (i) => `/articles/${i}.html`,
};
const MINUTES = [5, 120, 2400];

if (!process.argv[2]) throw new Error('usage: node bench/crawls.js ACCESS_LOG');
const timeOf = (line) => Date.parse(/\[(.*?)\]/.exec(line)[1].replace(':', ' ').replaceAll('/', ' '));
const real = readFileSync(process.argv[2], 'utf8')
  .trimEnd()
  .split('\n')
  .map((line) => ({ at: timeOf(line), ip: line.split(' ')[0], line }));
/** Someone who loads a page's styles or pictures, or reads a feed. The log's other clients are robots. */
const visitors = real.filter(({ line }) => /"GET \S*(\.(css|png|jpg|ico)|flav=(rss20|atom)) /.test(line));
const middle = (real[0].at + real.at(-1).at) / 2;
const sandbox = new Sandbox();
const settings = `[global]\noffline = 1\nstate_dir = ${sandbox.dir}\n`;
const routing = openRouting(parseConfig(settings));

function crawl(asn, urlOf, minutes) {
  const prefixes = routing
    .prefixesOf(asn)
    .map(toPrefix)
    .filter(({ family }) => family === 4);
  const ips = new Set();
  while (ips.size < ADDRESSES) {
    const prefix = prefixes[random(prefixes.length)];
    ips.add(formatAddress(4, prefix.first + BigInt(random(Number(sizeOf(prefix))))));
  }
  return [...ips, ...ips].map((ip, i) => {
    const at = middle + (random(minutes * 60) - minutes * 30) * 1000;
    const [, day, month, year, time] = new Date(at).toUTCString().split(' ');
    const line = `${ip} - - [${day}/${month}/${year}:${time} +0000] "GET ${urlOf(i)} HTTP/1.1" 200 5120 "-" "${BROWSER}"`;
    return { at, ip, line };
  });
}

/** Gives a function that picks the addresses of some requests that would be refused. */
async function scan(requests) {
  const input = `${requests.map(({ line }) => line).join('\n')}\n`;
  const { stdout } = await badIps(['--config', join(sandbox.dir, 'conf'), 'scan', '-', '--format', 'json'], { input });
  const table = new PrefixTable();
  for (const { prefix, blocked } of JSON.parse(stdout).networks) if (blocked) table.set(toPrefix(prefix), true);
  return (some) => [...new Set(some.map(({ ip }) => ip))].filter((ip) => table.lookup(ip));
}

try {
  writeFileSync(join(sandbox.dir, 'conf'), settings);
  const alone = (await scan(real))(real).length;
  console.log(`the log alone: ${alone} addresses in blocked networks`);
  if (alone > 0) process.exitCode = 1;
  for (const [index, asn] of HOSTING.entries()) {
    const [style, urlOf] = Object.entries(STYLES)[(index + 2) % 3];
    const minutes = MINUTES[(Math.floor(index / 3) + 2) % 3];
    const requests = crawl(asn, urlOf, minutes);
    const refused = await scan([...real, ...requests].sort((a, b) => a.at - b.at));
    const share = refused(requests).length / ADDRESSES;
    const isInside = (ip) => routing.originOf(ip).asn === asn;
    const inside = new Set(visitors.map(({ ip }) => ip).filter(isInside)).size;
    const caught = refused(visitors).length;
    const outside = refused(real).filter((ip) => !isInside(ip)).length;
    console.log(
      `AS${asn} ${routing.describe(asn).name}, ${style}, ${minutes} min: ${(share * 100).toFixed(1)}% covered;` +
        ` ${caught} of its ${inside} real visitors, and ${outside} addresses elsewhere`,
    );
    if (share < 0.95 || caught + outside > 0) process.exitCode = 1;
  }
} finally {
  await sandbox.close();
}
