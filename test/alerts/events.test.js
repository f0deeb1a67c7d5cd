import { DAY, MINUTE } from '@bad-ips/core/text/duration';
import { expect, onTestFinished, test, vi } from 'vitest';
import { startAlerts } from '../../apps/gatherer/dist/alerts/service.js';
import { storeEvents } from '../../apps/gatherer/dist/ingest/events.js';
import { emptyHistory } from '../reports/history.js';
import { fakeService } from '../review/fake-service.js';
import { Node, sshFailures, sshLogin, sshTypos } from '../support/fleet.js';
import { testSandbox } from '../support/sandbox.js';

async function receiver() {
  const service = await fakeService(() => [200, 'ok']);
  const alerts = () => service.requests.flatMap(({ body }) => JSON.parse(body).data.alerts);
  const heard = () =>
    alerts()
      .map(({ event, target, hunter }) => `${event} ${target ?? hunter}`)
      .sort();
  return Object.assign(service, { heard, section: `[alert:ops]\nurl = ${service.url}/KEY\ndigest_time = 1\n` });
}

test('a lone hunter blocks beside a dead target, and a restart loses and repeats nothing', async () => {
  const [hook, dead] = [await receiver(), await fakeService(() => undefined)];
  const node = new Node(testSandbox(), 'host');
  node.configure(
    `${hook.section}events = default block\n[alert:dead]\nurl = ${dead.url}/KEY\nevents = block\ntimeout = 1h`,
  );
  await node.start('hunter');
  node.log(sshFailures('203.0.113.7', 6));
  await expect.poll(() => [hook.heard(), dead.requests.length]).toEqual([['block 203.0.113.7'], 1]);

  hook.answer = () => [503, 'down'];
  node.log(sshFailures('203.0.113.8', 6));
  await expect.poll(() => node.daemon.stderr).toContain('HTTP 503');
  await node.daemon.stop('SIGKILL');
  expect(node.daemon.stderr).not.toContain('KEY');
  hook.requests.length = 0;
  hook.answer = () => [200, 'ok'];
  await node.start();
  node.log(sshLogin('203.0.113.8', 'root') + sshLogin('192.0.2.40', 'gus'));
  await expect.poll(hook.heard).toContain('login 203.0.113.8');
  node.log(sshTypos('192.0.2.40', 'fay'));
  await expect.poll(hook.heard).toEqual(['block 203.0.113.8', 'login 203.0.113.8', 'notice 192.0.2.40']);
});

test('`up` tells of a block once, and `alert test` reports each target', async () => {
  const [hook, refusing] = [await receiver(), await fakeService(() => [403, 'KEY'])];
  const node = new Node(testSandbox(), 'host');
  // This spelling does not pass for loopback, yet a failure of `offline` would reach only our own server.
  const far = refusing.url.replace('127.0.0.1', '[::ffff:127.0.0.1]');
  const others = `[alert:no]\nurl = ${refusing.url}/KEY\n[alert:far]\nurl = ${far}`;
  await node.configure(`${hook.section}events = block fleet_block\n${others}`).start('up', '--dry-run');
  node.log(sshFailures('203.0.113.7', 12));
  const told = ['block 203.0.113.7', 'fleet_block 203.0.113.7'];
  await expect.poll(hook.heard).toEqual(told);
  const { code, stdout } = await node.attempt('alert', 'test', '--format', 'json');
  expect([code, ...JSON.parse(stdout).alerts.map(({ error }) => error)]).toEqual([
    1,
    undefined,
    'HTTP 403: access was refused',
    'offline = 1 allows alerts only to loopback',
  ]);
  expect(hook.heard()).toEqual([...told, 'test undefined']);
});

test('by default the gatherer tells only what needs a person, and each thing once', async () => {
  const hook = await receiver();
  const { gatherer, clock, enroll } = await emptyHistory(testSandbox(), hook.section);
  for (const name of ['web', 'mail']) enroll(name);
  enroll('gone', 0, clock.now - MINUTE);
  enroll('new', 0, null);
  gatherer.members.noteReport('mail', 1, 0, { firewallError: 'nft failed', sources: [] });

  const finding = (ip, kind, user, ago) => {
    const [weight, at] = [kind === 'success' ? 0 : 1, clock.now - ago];
    return { type: 'finding', service: 'ssh', rule: 'ssh/password', traits: 0, line: '', ip, kind, user, weight, at };
  };
  const tries = (ip, user, count, ago = 0) => [
    ...Array.from({ length: count }, (_, i) => finding(ip, 'failure', user, ago + (count - i) ** 2 * 3000)),
    finding(ip, 'success', user, ago),
  ];
  const notice = { type: 'notice', target: '192.0.2.9', service: 'ssh', failures: 6, since: 1, at: clock.now };
  storeEvents(gatherer, 'web', [
    ...tries('203.0.113.1', 'ann', 5),
    ...tries('203.0.113.2', 'bob', 4),
    ...tries('203.0.113.3', 'cy', 0, DAY),
    ...tries('203.0.113.3', 'cy', 6),
    ...tries('203.0.113.4', 'di', 9, 10 * DAY),
    notice,
    notice,
    ...Array.from({ length: 12 }, (_, i) => finding(`198.51.100.${i + 1}`, 'failure', 'root', 20 * MINUTE)),
  ]);

  vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval', 'performance'] });
  onTestFinished(() => vi.useRealTimers());
  const runFor = async (seconds) => {
    const service = await startAlerts(gatherer);
    await vi.advanceTimersByTimeAsync(seconds * 1000);
    await expect.poll(() => gatherer.alerts.next('ops', 50)).toBeUndefined();
    await service.stop();
  };
  await runFor(20);
  await runFor(20);
  expect(hook.heard()).toEqual([
    'blind mail',
    expect.stringMatching(/^campaign 198\.51\.100\./),
    'firewall mail',
    'login 203.0.113.1',
    'notice 192.0.2.9',
    'silent gone',
  ]);
});
