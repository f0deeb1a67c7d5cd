import { parseConfig } from '@bad-ips/core/config/load';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { createDetection, ruleNames } from '../../dist/detection/detection.js';
import { DETECTORS } from '../../dist/detection/registry.js';
import { backtracksTooMuch } from './backtracking.js';
import { CLIENT, CLIENT_TEXT, fixtureOf, readerOf, VICTIM } from './samples.js';

const RUNS = Number(process.env.BAD_IPS_PROPERTY_RUNS ?? 1000);
const services = DETECTORS.map(({ service }) => service);
const blames = (finding, ip) => finding?.ip === ip && !finding.forgeable;

test('every rule has a sample', () => {
  const sampled = services.flatMap((service) =>
    fixtureOf(service).samples.map(({ expected }) => expected.split(' ')[0]),
  );
  const rules = ruleNames(parseConfig()).filter((rule) => rule !== 'web/request');
  expect(rules.filter((rule) => !sampled.includes(rule))).toEqual([]);
});

test('the check on backtracking tells a quadratic pattern from a linear one', () => {
  const line = 'a '.repeat(4000);
  expect(backtracksTooMuch(() => /^.* .*x/.test(line))).toEqual(['^.* .*x']);
  expect(backtracksTooMuch(() => /^.* x/.test(line))).toEqual([]);
});

describe.each(services)('%s', (service) => {
  const { samples, neverRaw } = fixtureOf(service);

  test('reads its samples without being told the service', () => {
    expect(samples.map(({ expected }) => expected)).toEqual(expect.arrayContaining(['benign', 'hostile']));
    const reader = readerOf();
    for (const { line, expected, where } of samples) {
      const before = reader.recognised;
      const finding = reader.read(line);
      if (expected === 'hostile') expect.soft(blames(finding, VICTIM), where).toBe(false);
      else if (expected === 'benign') {
        expect.soft(finding?.kind ?? 'request', where).toBe('request');
        expect.soft(reader.recognised, where).toBe(before + 1);
      } else {
        const found = `${finding?.rule} ${finding?.weight}${finding?.forgeable ? ' forgeable' : ''}`;
        expect.soft([found, finding?.ip, finding?.service], where).toEqual([expected, CLIENT, service]);
      }
    }
  });

  test('a scan, which sieves a long run of one program, misses nothing that counts', () => {
    const readers = [false, true].map((countedOnly) => readerOf('', 'sample.log', { countedOnly }));
    for (const { line, where } of samples) {
      const [all, counted] = readers.map((reader) => {
        const findings = Array.from({ length: 210 }, (_, i) => reader.read(i < 205 ? line : `${line} `));
        return findings.filter((finding) => finding?.weight > 0 || finding?.kind === 'success');
      });
      expect(counted, where).toEqual(all);
    }
  });

  // The most dangerous text is the service's own, so names are put together from pieces of its samples.
  const pieces = samples.flatMap(({ line }) => {
    const words = line.replaceAll(CLIENT, VICTIM).split(/(?=[ ,'"([\])])/);
    return words.flatMap((_, i) => [1, 3, 6, 40].map((length) => words.slice(i, i + length).join('')));
  });
  const clean = (text) => [...neverRaw].reduce((rest, character) => rest.replaceAll(character, '_'), text);
  const slots = samples.filter(({ line, expected }) => expected !== 'hostile' && line.includes(CLIENT_TEXT));

  test("no client's text gets another address blamed, or fakes a login", () => {
    const detection = createDetection(parseConfig());
    const text = fc.array(fc.oneof(fc.constantFrom(...pieces), fc.string({ maxLength: 3 })), { maxLength: 4 });
    const property = fc.property(fc.constantFrom(...slots), text, ({ line, expected }, parts) => {
      const finding = detection.reader('sample.log').read(line.replaceAll(CLIENT_TEXT, () => clean(parts.join(''))));
      return !blames(finding, VICTIM) && (finding?.kind !== 'success' || expected.includes('login '));
    });
    fc.assert(property, { seed: 1, numRuns: RUNS });
  });

  test("the work stays linear in the length of a client's text", () => {
    const reader = readerOf();
    const piece = fc.oneof(fc.constantFrom(...pieces), fc.constantFrom(...' :,"\'\\([<>./a1%'));
    const property = fc.property(fc.constantFrom(...slots), piece, fc.boolean(), ({ line }, text, cut) => {
      // A line that is cut short fails to match only at its end, which is the slow case.
      const long = line.replace(CLIENT_TEXT, () => ''.padEnd(16_000, text)).slice(0, cut ? -30 : undefined);
      expect(backtracksTooMuch(() => reader.read(long))).toEqual([]);
    });
    fc.assert(property, { seed: 1, numRuns: RUNS / 10 });
  });
});
