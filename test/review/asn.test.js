import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { OutsideClient } from '@bad-ips/core/platform/outside-client';
import { expect, test } from 'vitest';
import { scratchGatherer } from '../../apps/gatherer/dist/gatherer.js';
import { refreshLists } from '../../apps/gatherer/dist/intel/lists/lists.js';
import { parseConfig } from '../../packages/core/dist/config/load.js';
import { scoreBadAsn } from '../../packages/scoring/dist/asn/bad-asn.js';
import { classifyAsn } from '../../packages/scoring/dist/asn/classification.js';
import { Node } from '../support/fleet.js';
import { REFERENCE_DATA } from '../support/processes.js';
import { testSandbox } from '../support/sandbox.js';

test.each([
  [{ spamhaus: 'X, x.example, RU', brianhama: 'X' }, 80, 'malicious'],
  [{ lethal: 'AWS, A VPN, 2024-12-17' }, 28, 'potentially_legitimate'],
  [{ spamhaus: 'X, x.example, CN', brianhama: 'X', lethal: 'X' }, 90, 'malicious'],
  [{ brianhama: 'LAWSCLOUD' }, 50, 'malicious'],
  [{ spamhaus: 'GOOGLE-PEER, x.example, US' }, 60, 'malicious'],
])('%j scores %i', (listing, risk_score, status) => {
  expect(scoreBadAsn(64500, listing)).toMatchObject({ risk_score, status });
});

test.each([
  [
    { class: 'Content', routes: 14 },
    50,
    ['ASN_HOSTING_CLASSIFIED', 'ASN_LOW_VISIBILITY', 'ASN_HOSTING_LOW_VISIBILITY_COMBO'],
  ],
  [{ class: 'Unknown', routes: 15 }, 10, ['ASN_CLASSIFICATION_UNKNOWN']],
  [{}, 0, []],
])('%j is classified with %i', (facts, score, reasons) => {
  expect(classifyAsn(facts, parseConfig('').asn_classification)).toEqual({ score, reasons });
});

test('analyze works offline with no state, and a cut-off list keeps the last good copy', async () => {
  const node = new Node(testSandbox(), 'alone');
  const list = join(node.dir, 'drop.json');
  node.configure(`[bad_asn]\nspamhaus_url = file://${list}`);
  const row = (asn) => `${JSON.stringify({ asn, asname: 'EXAMPLE', domain: 'example.net', cc: 'RU' })}\n`;
  writeFileSync(list, `${row(15169)}{"type":"metadata","records":1}\n`);
  const expected = {
    asn: 15169,
    confidence: 0,
    verdict: 'likely_clean',
    bad_asn: { status: 'malicious', risk_score: 70 },
  };
  expect(await node.json('analyze', '8.8.8.8')).toMatchObject(expected);
  writeFileSync(list, row(64500));
  expect(await node.command('--analyze-ip', '8.8.8.8')).toMatch(/Risk Score: 70[\s\S]*cut off/);
  expect(await node.attempt('analyze', 'nonsense')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('not an IP'),
  });
});

test.skipIf(!REFERENCE_DATA)("an operator's GeoLite2 files come before the built-in tables", async () => {
  const files = `${REFERENCE_DATA}/services/data/mmdb/GeoLite2`;
  const node = new Node(testSandbox(), 'alone');
  node.configure(`[routing]\nasn_mmdb = ${files}-ASN-Test.mmdb\ncountry_mmdb = ${files}-Country-Test.mmdb`);
  expect(await node.json('analyze', '89.160.20.112')).toMatchObject({ asn: 29518, as_name: 'Bredband2 AB' });
  expect(await node.json('analyze', '216.160.83.56')).toMatchObject({ asn: 209, country_code: 'US' });
  expect(await node.json('analyze', '2a02:d180::1')).toMatchObject({ country_code: 'DE' });
  expect(await node.json('analyze', '8.8.8.8')).toMatchObject({ asn: 15169 });
});

test.skipIf(!REFERENCE_DATA)('the real lists give the known scores', async () => {
  const data = `file://${REFERENCE_DATA}/services/data`;
  const config = parseConfig(`[global]\noffline = 1\nstate_dir = ${testSandbox().dir}\n[bad_asn]
spamhaus_url = ${data}/spamhaus-asndrop.json\nbrianhama_url = ${data}/brianhama-bad-asn-list.csv
lethal_url = ${data}/lethal-forensics-ASN-Blacklist.csv\ndeny = 64500\nallow = 174`);
  await refreshLists(config, new OutsideClient(config), console);
  const networks = scratchGatherer({ config, log: console }).asScores;
  const scores = {
    3842: 50,
    7922: 58,
    245: 60,
    2601: 70,
    20473: 70,
    3223: 80,
    46664: 80,
    16509: 20,
    15169: 40,
    24544: 70,
    64500: 100,
  };
  for (const [asn, score] of Object.entries(scores)) expect(networks.badAsn(Number(asn)).risk_score, asn).toBe(score);
  for (const asn of [13335, 174]) expect(networks.badAsn(asn).status).toBe('unlisted');
});

test('a reader that lives long sees a list that another has fetched since', async () => {
  const { dir } = testSandbox();
  const list = join(dir, 'list.csv');
  const config = parseConfig(`[global]\noffline = 1\nstate_dir = ${dir}\n[bad_asn]\nlethal_url = file://${list}`);
  const networks = scratchGatherer({ config, log: console }).asScores;
  for (const asn of [64500, 64501]) {
    expect(networks.badAsn(asn).status).toBe('unlisted');
    writeFileSync(list, `ASN,OrgName\n${asn},Example\n`);
    await refreshLists(config, new OutsideClient(config), console);
    await expect.poll(() => networks.badAsn(asn).status).toBe('malicious');
  }
});
