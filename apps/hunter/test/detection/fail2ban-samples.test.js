import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { parseConfig } from '@bad-ips/core/config/load';
import { canonicalAddress } from '@bad-ips/core/net/address';
import { expect, test } from 'vitest';
import { createDetection } from '../../dist/detection/detection.js';

const FILTERS = '/etc/fail2ban/filter.d';
const SAMPLES = '/usr/lib/python3/dist-packages/fail2ban/tests/files/logs';

/** Each sample line with its label, once for each set of options that it is meant for. */
function* samplesOf(name, file = name) {
  let defaults = {};
  let optionSets = [{}];
  let label = {};
  for (const line of readFileSync(`${SAMPLES}/${file}`, 'utf8').split(/\r?\n/)) {
    const [, directive, json] = /^#+ ?(failJSON|fileOptions|filterOptions|addFILE):(.+)$/.exec(line) ?? [];
    if (directive === 'failJSON') label = JSON.parse(json);
    else if (directive === 'addFILE') yield* samplesOf(name, JSON.parse(json));
    else if (directive === 'fileOptions') defaults = JSON.parse(json);
    else if (directive) optionSets = [JSON.parse(json)].flat();
    if (line.startsWith('#') || line.trim() === '') continue;
    for (const each of optionSets) {
      const { 'test.condition': condition, 'test.prefix-line': prefix = '', ...options } = { ...defaults, ...each };
      const holds = (python = '') =>
        (!python.includes('name') || name === 'sshd') &&
        (!python.includes('mode') || (options.mode === 'aggressive') === python.includes('=='));
      if (holds(condition)) yield { options, line: prefix + line, label: holds(label.constraint) ? label : undefined };
    }
    label = {};
  }
}

test.skipIf(!existsSync(SAMPLES))(
  "each of fail2ban's installed filters finds what its samples are labelled with",
  () => {
    const names = readdirSync(SAMPLES).filter((name) => existsSync(`${FILTERS}/${name}.conf`));
    const [missed, wrong, cutOff] = [[], [], []];
    let labelled = 0;
    for (const name of names) {
      const readers = new Map();
      for (const { options, line, label } of samplesOf(name)) {
        const list = Object.entries(options).map(([key, value]) => `${key}="${value}"`);
        const config = `[detector:tried]\nfail2ban_filter = ${FILTERS}/${name}.conf[${list.sort()}]`;
        if (!readers.has(config))
          readers.set(config, createDetection(parseConfig(config)).reader('-', { service: 'tried' }));
        const finding = readers.get(config).read(line);
        if (!label) continue;
        const blamed = finding?.rule === 'tried/failure' ? finding.ip : undefined;
        const wanted = label.match ? canonicalAddress(label.host ?? label.ip4 ?? label.ip6 ?? '') : undefined;
        // A few labels say only that the line matches.
        if (label.match && !(label.host ?? label.ip4 ?? label.ip6)) continue;
        if (wanted) labelled++;
        if (blamed !== wanted) (blamed ? wrong : missed).push(`${name}[${list}] gives ${blamed}: ${line}`);
      }
      for (const reader of readers.values()) cutOff.push(...reader.cutOff.messages);
    }
    expect(labelled).toBeGreaterThan(500);
    expect(wrong).toEqual([]);
    expect(cutOff).toEqual([]);
    expect(missed.length, missed.join('\n')).toBeLessThanOrEqual(0.02 * labelled);
  },
  60_000,
);
