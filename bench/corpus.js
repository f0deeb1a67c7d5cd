// Checks detection against public logs: node bench/corpus.js PATH, where PATH holds fail2ban/*.log and web-access.log.
// The fail2ban samples were labelled by fail2ban's contributors.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { canonicalAddress } from '@bad-ips/core/net/address';
import { badIps } from '../test/support/processes.js';

const folder = process.argv[2];
if (!folder) {
  console.error('usage: node bench/corpus.js PATH [--misses]');
  process.exit(2);
}

async function scan(...args) {
  const { code, stdout, stderr } = await badIps(['--config', '/dev/null', 'scan', ...args]);
  if (code !== 0) throw new Error(stderr);
  return stdout;
}

async function findingsOf(file) {
  const rows = (await scan('--lines', file)).split('\n').filter(Boolean);
  return rows.map((row) => JSON.parse(row));
}

let [labelled, found, wrong] = [0, 0, 0];
for (const name of readdirSync(join(folder, 'fail2ban')).sort()) {
  const file = join(folder, 'fail2ban', name);
  const lines = readFileSync(file, 'utf8').split('\n');
  const findings = new Map((await findingsOf(file)).map((finding) => [finding.line - 1, finding]));
  let [here, foundHere] = [0, 0];
  for (const [index, line] of lines.entries()) {
    const label = JSON.parse(/^# ?failJSON:(.*)/.exec(lines[index - 1] ?? '')?.[1] ?? '{}');
    if (!label.match || !label.host) continue;
    const address = canonicalAddress(label.host);
    const blamed = findings.get(index)?.ip;
    if (address) here++;
    if (address && blamed === address) foundHere++;
    else if (blamed) {
      wrong++;
      console.log(`WRONG ${name}:${index + 1} blames ${blamed}, not ${label.host}`);
    } else if (address && process.argv.includes('--misses')) console.log(`missed ${name}:${index + 1} ${line}`);
  }
  console.log(`${name.padEnd(24)} ${foundHere}/${here}`);
  labelled += here;
  found += foundHere;
}
console.log(`found ${found} of ${labelled} (${((100 * found) / labelled).toFixed(1)}%), wrong address ${wrong}`);

// The site runs no PHP and has no admin pages, so a probe is told here without the product's rules.
const web = join(folder, 'web-access.log');
const probers = new Set(readFileSync(web, 'utf8').match(/^\S+(?=.*"\w+ \S*(?:admin|\.php)\S* [^"]*" 404 )/gm));
const { blocks } = JSON.parse(await scan('--format', 'json', web));
const innocent = blocks.filter(({ target }) => !probers.has(target));
console.log(`web-access.log: ${blocks.length} blocked, ${innocent.length} of them without a probe`);

process.exitCode = found >= 0.95 * labelled && labelled > 0 && wrong === 0 && innocent.length === 0 ? 0 : 1;
