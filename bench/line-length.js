// Checks that the time to read a line is linear in its length: node bench/line-length.js
// Each sample's client text becomes a piece of that service's own lines, repeated to 4 KB and to 32 KB.
import { DETECTORS } from '@bad-ips/hunter/detectors/registry';
import fc from 'fast-check';
import { CLIENT_TEXT, fixtureOf, readerOf } from '../apps/hunter/test/detectors/samples.js';

const [SHORT, LONG] = [4000, 32_000];
/** Linear growth is 8 times, quadratic 64. */
const MOST_GROWTH = 24;
const TOO_QUICK_TO_JUDGE = 2;

function milliseconds(reader, line, runs) {
  const times = Array.from({ length: runs }, () => {
    const start = performance.now();
    reader.read(line);
    return performance.now() - start;
  });
  return Math.min(...times);
}

let [cases, slowest, failures] = [0, 0, 0];
for (const { service } of DETECTORS) {
  const { samples } = fixtureOf(service);
  const pieces = samples.flatMap(({ line }) => {
    const words = line.split(/(?=[ ,'"([\])])/);
    return words.flatMap((_, i) => [1, 2, 4, 8].map((length) => words.slice(i, i + length).join('')));
  });
  const slots = samples.filter(({ line }) => line.includes(CLIENT_TEXT));
  const piece = fc.oneof(fc.constantFrom(...pieces), fc.constantFrom(...' :,"\'\\([<>./a1%'));
  const choices = fc.tuple(fc.constantFrom(...slots), piece, fc.boolean());
  const reader = readerOf();
  for (const [{ line, where }, text, cut] of fc.sample(choices, { seed: 1, numRuns: 40 * slots.length })) {
    // A line that is cut short fails to match only at its end, which is the slow case.
    const lineOf = (length) => line.replace(CLIENT_TEXT, () => ''.padEnd(length, text)).slice(0, cut ? -30 : undefined);
    cases++;
    if (milliseconds(reader, lineOf(LONG), 1) < TOO_QUICK_TO_JUDGE) continue;
    const long = milliseconds(reader, lineOf(LONG), 5);
    const growth = long / milliseconds(reader, lineOf(SHORT), 5);
    slowest = Math.max(slowest, long);
    if (long < TOO_QUICK_TO_JUDGE || growth < MOST_GROWTH) continue;
    failures++;
    console.log(`${where} with ${JSON.stringify(text)}: ${growth.toFixed(0)} times as long, ${long.toFixed(1)} ms`);
  }
}
const worst = Math.max(slowest, TOO_QUICK_TO_JUDGE).toFixed(1);
console.log(`${cases} long lines, ${failures} worse than linear; none took over ${worst} ms`);
process.exitCode = failures > 0 ? 1 : 0;
