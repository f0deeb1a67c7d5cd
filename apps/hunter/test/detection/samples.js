import { readFileSync } from 'node:fs';
import { parseConfig } from '@bad-ips/core/config/load';
import { createDetection } from '../../dist/detection/detection.js';

export const CLIENT = '203.0.113.7';
export const VICTIM = '198.51.100.1';
/** Stands wherever a sample holds text that the client chose. */
export const CLIENT_TEXT = 'mallory';

/**
 * A fixture is a log. A comment says what the lines below it give: `RULE WEIGHT [forgeable]` about CLIENT, `benign`,
 * or `hostile` (an attempt to get VICTIM blamed). `never raw: CHARACTERS` lists what the service escapes or cuts.
 */
export function fixtureOf(service) {
  const fixture = { samples: [], neverRaw: '' };
  let expected;
  const lines = readFileSync(new URL(`fixtures/${service}.log`, import.meta.url), 'utf8').split('\n');
  for (const [index, line] of lines.entries()) {
    if (line.startsWith('# never raw: ')) fixture.neverRaw = line.slice(13);
    else if (line.startsWith('# ')) expected = line.slice(2);
    else if (line) fixture.samples.push({ line, expected, where: `${service}.log:${index + 1}` });
  }
  return fixture;
}

export function readerOf(config = '', source = 'sample.log', options = {}) {
  return createDetection(parseConfig(config), options).reader(source);
}
