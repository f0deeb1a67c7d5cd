import { parseConfig } from '@bad-ips/core/config/load';
import { parsePolicy } from '@bad-ips/core/config/policy';
import { tuned } from '@bad-ips/core/config/tuning';
import { VERSION } from '@bad-ips/core/platform/version';
import { policiesFor } from '@bad-ips/core/protocol/policy';
import { DAY } from '@bad-ips/core/text/duration';
import { checkPolicies } from '@bad-ips/hunter/api/policy';
import { expect, onTestFinished, test } from 'vitest';
import { tryPolicies } from '../../apps/cli/dist/policy/trial.js';
import { withDifferences } from '../../apps/gatherer/dist/members/differences.js';
import { recoverDecision } from '../../apps/gatherer/dist/orders/decisions.js';
import { applyPolicy, undoPolicy } from '../../apps/gatherer/dist/orders/policy.js';
import { ClockedFleet } from '../support/clocked-fleet.js';
import { sshFailures, sshLogin } from '../support/fleet.js';

const entryOf = (text) => ({ kind: 'policy', key: 'all', hunters: ['*'], text });
const ORDER = { actor: 'ann', dryRun: false, check() {} };
const apply = (gatherer, text) => applyPolicy(gatherer, parsePolicy(text, 'file'), ORDER);
const trial = ({ gatherer }, text) => tryPolicies(gatherer, [{ name: 'host0' }], [entryOf(text)], DAY);

async function fleetAfter(settings, logs = []) {
  const fleet = await ClockedFleet.open(settings);
  onTestFinished(() => fleet.close());
  const lines = logs.flatMap((log, host) => log.match(/sshd.*/g).map((text) => ({ host, text })));
  const at = (index) => fleet.now + 9000 * index;
  const stamped = ({ host, text }, index) => `${new Date(at(index)).toISOString()} host${host} ${text}`;
  await fleet.play(
    lines.map((each, i) => ({ at: at(i), host: each.host, source: 'auth.log', text: stamped(each, i) })),
  );
  return fleet;
}

test.each([
  ...['file_sources', 'journal_units', 'discover', 'firewall', 'token_file', 'never_block_ports', 'listen'].map(
    (key) => [`[hunter]\n${key} = 1`, `cannot set "${key}"`],
  ),
  ...['file_sources', 'journal_units', 'fail2ban_filter', 'fail2ban_failregex'].map((key) => [
    `[Detector : a]\n${key.toUpperCase()} = /a`,
    `cannot set "${key}"`,
  ]),
  ...['global', 'syslog', 'containers', 'hunter:a', 'rule:', 'constructor'].map((name) => [`[${name}]`, 'cannot hold']),
  ['[hunter]\nmax_failures = 0', 'policy all:2: bad value'],
  ['[rule:shh]\nmode = off', 'unknown rule'],
  ['[detector:a]\npatterns = (<IP>', 'bad pattern'],
  [`[detector:a]\npatterns = <IP>${'a{999}'.repeat(60)}`, 'instructions'],
  [`[detector:a]\npatterns = <IP>${'a'.repeat(1000)}`, '1000 characters'],
  [`[detector:a]\npatterns =${'\n a <IP>'.repeat(201)}`, '200 patterns'],
  ['[hunter]\n'.repeat(201), '200 sections'],
  ['#'.repeat(65_537), '64 KB'],
])('a hunter refuses policy %#', (text, why) => {
  expect(() => checkPolicies(parseConfig(), [entryOf(text)])).toThrow(why);
});

test("a group's policy beats the fleet's, and a host's own config beats both", () => {
  const policies = [
    '[policy]\ngroup = a\nhunters = mx-*\n[hunter]\nfind_time = 2\n[rule:ssh]\nmax_failures = 2\nweight = 3',
    '[hunter]\nfind_time = 1\nmax_failures = 9\n[rule:ssh/failed-password]\nmode = on\n[detector:d]\npatterns = a <IP>',
  ].map((text) => parsePolicy(text, 'file').policy);
  const own = parseConfig('[hunter]\nmax_failures = 5\n[rule:ssh]\nmode = off\n[detector:d]\npatterns = b <IP>');
  const { config, overridden } = checkPolicies(own, policiesFor('mx-1', policies));
  expect(config.hunter).toMatchObject({ find_time: 2000, max_failures: 5 });
  const keys = ['mode', 'max_failures', 'weight'];
  expect(keys.map((key) => tuned(config, 'ssh/failed-password', key))).toEqual(['off', undefined, 3]);
  expect(config.detector.get('d').patterns).toEqual(['b <IP>']);
  expect(overridden).toEqual([
    '[hunter] max_failures',
    '[rule:ssh/failed-password] mode',
    '[rule:ssh] max_failures',
    '[detector:d]',
  ]);
  expect(checkPolicies(own, policiesFor('web', policies)).config.hunter.find_time).toBe(1000);
});

test('undo goes back step by step, also on a gatherer that recovered the orders from a hunter', async () => {
  const { gatherer } = await fleetAfter();
  const first = apply(gatherer, '[hunter]\nmax_failures = 3').after;
  for (const _ of [1, 2]) apply(gatherer, '[hunter]\nmax_failures = 4');
  apply(gatherer, '[policy]\ngroup = g\nhunters = a\n[hunter]\nlenient = 0');
  expect(apply(gatherer, '[policy]\ngroup = g').after).toBe('none');
  const restored = (await fleetAfter()).gatherer;
  for (const { message } of gatherer.feedLog.after(0))
    recoverDecision(restored, JSON.parse(message.slice(message.indexOf('{'))).decision);
  for (const each of [gatherer, restored]) {
    const steps = [1, 2, 3, 4].map(() => undoPolicy(each, ORDER).after);
    expect(steps).toEqual([expect.stringMatching(/^g@/), 'none', first, 'none']);
    expect(() => undoPolicy(each, ORDER)).toThrow('no change');
  }
});

test('a trial lists known addresses first, and follows thresholds, modes and weights', async () => {
  const failures =
    sshFailures('203.0.113.1', 3) + sshFailures('203.0.113.9', 3, () => 'ann') + sshFailures('203.0.113.5', 5);
  const fleet = await fleetAfter('', [failures, sshLogin('203.0.113.9', 'bob')]);
  expect(trial(fleet, '[rule:ssh]\nmax_failures = 3').blocked).toMatchObject([
    { target: '203.0.113.9', known: true, before: 'none', after: 'all' },
    { target: '203.0.113.1', known: false, before: 'none', after: 'all' },
  ]);
  for (const text of ['[hunter]\nmax_failures = 20', '[rule:ssh]\nmode = observe', '[rule:ssh]\nmode = off'])
    expect(trial(fleet, text)).toMatchObject({ blocked: [], spared: [{ target: '203.0.113.5', after: 'none' }] });
  expect(trial(fleet, '[rule:ssh]\nweight = 2').blocked.map(({ target }) => target)).toContain('203.0.113.1');
  expect(trial(fleet, '[detector:shop]\npatterns = a <IP>').cannotTell[0]).toContain('[detector:shop]');
});

test('a trial shows whom a rule that only observes would block', async () => {
  const observing = '[rule:ssh]\nmode = observe';
  const fleet = await fleetAfter(observing, [sshFailures('203.0.113.5', 5)]);
  apply(fleet.gatherer, observing);
  expect(trial(fleet, '[rule:ssh]\nmode = on').blocked).toMatchObject([{ target: '203.0.113.5', after: 'all' }]);
});

test('a hunter differs by its version, by its policy, or by sources that most others do not have', async () => {
  const { gatherer } = await fleetAfter();
  const { after: id } = apply(gatherer, '[hunter]\nmax_failures = 3');
  const usual = { version: VERSION, policy: { id, overridden: [] }, sources: [{ source: 'journal' }] };
  const hunters = [
    {},
    { version: '0.0.1' },
    { policy: undefined },
    { policy: { id, overridden: ['a'] } },
    { sources: [] },
  ];
  const compared = withDifferences(
    gatherer,
    hunters.map((odd) => ({ name: 'a', status: { ...usual, ...odd } })),
  );
  expect(compared.map(({ policyState, differs }) => [policyState, ...differs])).toEqual([
    ['current'],
    ['current', 'version'],
    ['unsupported', 'policy'],
    ['overridden', 'policy'],
    ['current', 'sources'],
  ]);
});
