import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { buildReport } from '../../apps/gatherer/dist/reports/build.js';
import { asText } from '../../apps/gatherer/dist/reports/formats/text.js';
import { Node } from '../support/fleet.js';
import { testSandbox } from '../support/sandbox.js';
import { emptyHistory, HOSTILE, knownHistory } from './history.js';

const FIGURES = [
  ['mail', 3, '3 blocked IPs (postfix: 2, ssh: 1)'],
  ['proxy', 2, '2 blocked IPs (nginx: 1, ssh: 1)'],
  ['nas', 0, '0 blocks [silent]'],
  ['Total Unique IPs', 4],
  ['Total Blocks (sum)', 5],
  ['Average per hunter', 1],
  ['Most active hunter', '', 'mail (3 blocks)'],
  ['Blocked on the fleet', 1],
  ['With a warning flag', 1],
  ['New blocks', 5],
  ['Expired', 1],
  ['Net change', 4, '+4'],
  ['1. CN (China)', 3, '3 IPs (75.0%)'],
  ['2. BR (Brazil)', 1, '1 IPs (25.0%)'],
  ['1. AS64500', 2, '2 IPs (50.0%)'],
  ['postfix', 3, '3 (0 in the period before)'],
  ['Services', '', 'postfix (2), ssh (1)'],
  ['Propagated', '', 'Yes (2/3 hunters)'],
];

test('text, HTML and CSV give the figures of a known history, and hostile text stays text', async () => {
  const { node } = await knownHistory(testSandbox(), '[bad_asn]\ndeny = AS64501');
  const file = join(node.dir, 'report.csv');
  const [text, html] = await Promise.all(
    [[], ['--format', 'html'], ['--export', file]].map((args) => node.command('--report', '--detailed', ...args)),
  );
  const csv = readFileSync(file, 'utf8');
  for (const [label, value, shown = `${value}`] of FIGURES) {
    expect(text.replace(/ +/g, ' ')).toContain(`\n${label}: ${shown}\n`);
    expect(html.replace(/(<[^>]+>)+/g, '|')).toContain(`|${label}|${shown}|`);
    expect(csv.replace(/["']/g, '')).toContain(`,${label},${value},${shown === `${value}` ? '' : shown},`);
  }
  for (const output of [text, html, csv]) {
    expect(output).toContain('alert(1)');
    for (const control of ['\u001b', '\u202e']) expect(output).not.toContain(control);
  }
  expect(html).not.toMatch(/<script|src=|href=/);
  expect(csv).toMatch(/^\ufeffsection,.*,bad_asn_status,bad_asn_asn,.*,bad_asn_org_name\r\n/);
  expect(csv.match(/^Address,/gm)).toHaveLength(4);
  expect(csv).toMatch(/^Address,203\.0\.113\.3,1,.*,mail,ssh,.*,CN,malicious,64501,.*,false,100,/m);
  expect(csv).not.toMatch(/[,;]"?[=+@]/);
});

test('JSON gives the same figures, and --history takes in blocks that have ended', async () => {
  const { node } = await knownHistory(testSandbox());
  const report = await node.json('--report', '--history', '7d', '--country', '--whois');
  expect(report).toMatchObject({
    totals: { uniqueAddresses: 4, blocks: 5, averagePerHunter: 1, mostActive: { name: 'mail', count: 3 }, flagged: 1 },
    recent: { added: 5, expired: 1, net: 4 },
    history: { blocks: 7, addresses: 5 },
    countries: [
      { code: 'CN', percent: 60 },
      { code: 'BR', percent: 20 },
      { code: 'US', percent: 20 },
    ],
  });
  expect(report.offenders[0]).toMatchObject({
    totalBlocks: 3,
    reason: HOSTILE,
    propagated: { confirmed: 2, hunters: 3 },
  });
  const began = new Date(report.offenders[0].firstSeen.at);
  expect(report.trends.heatMap[(began.getUTCDay() + 6) % 7][began.getUTCHours()]).toBe(1);
  expect(report.trends.days.reduce((sum, { count }) => sum + count, 0)).toBe(7);
});

test('a busy hunter is under attack if the review upholds its blocks, and else blocks everything', async () => {
  const { gatherer, enroll, block, blockFleet } = await emptyHistory(testSandbox());
  for (const name of ['attacked', 'calm', 'quiet', 'still', 'wrong']) enroll(name);
  for (let host = 1; host <= 30; host++) {
    block(`203.0.113.${host}`, 'attacked', 'ssh', 1, 2);
    blockFleet(`203.0.113.${host}`);
    block(`198.51.100.${host}`, 'wrong', 'nginx', 1, 2);
  }
  const { hunters, recommendations } = buildReport(gatherer, { recommendations: true });
  expect(hunters.map(({ warnings }) => warnings.join())).toEqual([
    'under heavy attack',
    '',
    '',
    '',
    'blocking everything',
  ]);
  expect(recommendations[1]).toMatch(/^wrong .* Check its rules/);
});

test('no state gives an empty report and a notice; bad input gives one line', async () => {
  const node = new Node(testSandbox(), 'new').configure('');
  const [empty, span, file] = await Promise.all(
    [[], ['--history', 'soon'], ['--export', join(node.dir, 'r.pdf')]].map((args) => node.attempt('--report', ...args)),
  );
  expect(empty).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/Unique IPs: +0/),
    stderr: expect.stringContaining('empty'),
  });
  expect(span).toMatchObject({ code: 1, stderr: expect.stringContaining('takes a duration') });
  expect(file).toMatchObject({ code: 1, stderr: expect.stringContaining('cannot tell the format') });
});

test('the report explains its totals once there are more addresses than blocks', async () => {
  const { gatherer, blockFleet } = await knownHistory(testSandbox());
  blockFleet('203.0.113.8');
  expect(asText(buildReport(gatherer))).not.toContain('Why more IPs');
  blockFleet('203.0.113.9');
  expect(asText(buildReport(gatherer))).toMatch(/IPs: +6\nTotal Blocks \(sum\): +5\n.*Why more IPs: .*fleet's blocks/s);
});
