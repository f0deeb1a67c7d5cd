import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseConfig } from '@bad-ips/core/config/load';
import { DAY, HOUR, MINUTE } from '@bad-ips/core/text/duration';
import { simpleParser } from 'mailparser';
import { SMTPServer } from 'smtp-server';
import { expect, test } from 'vitest';
import { checkMail } from '../../apps/gatherer/dist/reports/mail.js';
import { runSchedule } from '../../apps/gatherer/dist/reports/schedule.js';
import { freePort, run } from '../support/processes.js';
import { testSandbox } from '../support/sandbox.js';
import { emptyHistory, knownHistory } from './history.js';

/** Takes mail only after STARTTLS and a login. */
async function startSmtp(sandbox) {
  const [key, cert] = ['key.pem', 'cert.pem'].map((name) => join(sandbox.dir, name));
  const request =
    'openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=mail -addext subjectAltName=IP:127.0.0.1';
  await run([...request.split(' '), '-keyout', key, '-out', cert]);
  const smtp = { mails: [], refusing: false };
  const server = new SMTPServer({
    key: readFileSync(key),
    cert: readFileSync(cert),
    disableReverseLookup: true,
    closeTimeout: 100,
    onAuth: ({ username, password }, _, done) =>
      done(password === 'sesame' ? null : new Error('no'), { user: username }),
    onMailFrom: (_, __, done) => done(smtp.refusing ? new Error('try later') : null),
    onRcptTo: ({ address }, _, done) => done(address.startsWith('gone@') ? new Error('no such user') : null),
    onData: (stream, _, done) => void simpleParser(stream).then((mail) => done(null, void smtp.mails.push(mail)), done),
  }).on('error', () => {});
  const port = await freePort();
  await new Promise((resolve) => server.listen(port, '127.0.0.1', resolve));
  sandbox.defer(() => new Promise((resolve) => server.close(resolve)));
  smtp.config = `[reporting]\nemail_report = admin@example.com\nsmtp_url = smtp://127.0.0.1:${port}\nsmtp_user = me\nsmtp_password = sesame\nsmtp_ca_file = ${cert}\n`;
  return Object.assign(smtp, { port });
}

test('the daemon mails each period once, through a wiped Redis and a restart', async () => {
  const sandbox = testSandbox();
  const [smtp, redis] = await Promise.all([startSmtp(sandbox), sandbox.startRedis()]);
  const { node } = await knownHistory(sandbox, `${smtp.config}report_interval = 1\n[global]\nredis_url = ${redis.url}`);
  const nextMails = () =>
    expect.poll(() => smtp.mails.length, { timeout: 40_000 }).toBeGreaterThan(smtp.mails.length + 1);
  await node.start('gatherer');
  await nextMails();
  await run(['redis-cli', '-p', `${redis.port}`, 'flushall']);
  await nextMails();
  expect(await node.daemon.stop()).toBe(0);
  await node.start('gatherer');
  await nextMails();
  const mails = smtp.mails.filter(({ subject }) => subject.includes('Hourly'));
  expect(new Set(mails.map(({ text }) => text)).size).toBe(mails.length);
  expect(mails[0].text).toMatch(/Total Unique IPs: +4/);
  expect(mails[0].html).toContain('3 blocked IPs (postfix: 2, ssh: 1)');
});

test('a failed send is retried, an outage ends in one mail of each type, and old reports go', async () => {
  const sandbox = testSandbox();
  const smtp = await startSmtp(sandbox);
  const { gatherer, clock } = await knownHistory(sandbox, `${smtp.config}report_path = ${sandbox.dir}/out`);
  const after = (wait) => {
    clock.now += wait;
    return runSchedule(gatherer);
  };
  expect(await checkMail(gatherer.config)).toContain('admin@example.com');
  clock.now = Date.UTC(2030, 0, 2, 3);
  await after(0);
  smtp.refusing = true;
  for (let hour = 0; hour < 3; hour++) expect(await after(HOUR)).toEqual([expect.stringContaining('try later')]);
  smtp.refusing = false;
  await after(0);
  expect(smtp.mails).toHaveLength(0);
  await after(2 * MINUTE);
  await after(20 * MINUTE);
  expect(smtp.mails).toHaveLength(1);

  for (const name of ['notes.txt', 'daily-2030-01-01T000000Z.html.part'])
    writeFileSync(join(sandbox.dir, 'out', name), '');
  await after(40 * DAY);
  expect(smtp.mails.map(({ subject }) => subject.split(' ')[2]).sort()).toEqual([
    'Daily',
    'Hourly',
    'Hourly',
    'Weekly',
  ]);
  expect(smtp.mails.find(({ subject }) => subject.includes('Weekly')).text).toContain('nas is not reporting');
  const files = readdirSync(join(sandbox.dir, 'out'));
  expect(files).toHaveLength(10);
  expect(files).toEqual(expect.arrayContaining(['notes.txt', 'weekly-2030-02-11T000000Z.html']));
});

test('with sendmail_path, mail goes to that program', async () => {
  const sandbox = testSandbox();
  const program = join(sandbox.dir, 'sendmail');
  const { gatherer, clock } = await emptyHistory(
    sandbox,
    `[reporting]\nemail_report = root@example.com\nemail_types = hourly\nsendmail_path = ${program}`,
  );
  await expect(checkMail(gatherer.config)).rejects.toThrow(/ENOENT/);
  writeFileSync(program, '#!/bin/sh\ncat > "$0.mail"\n', { mode: 0o755 });
  await runSchedule(gatherer);
  clock.now += HOUR;
  expect(await runSchedule(gatherer)).toEqual([]);
  expect((await simpleParser(readFileSync(`${program}.mail`))).subject).toBe(
    'Bad IPs Hourly Report: 0 new blocks in 1h',
  );
});

test('a sendmail that hangs is killed with its children, and the check tells of it until a mail gets through', async () => {
  const sandbox = testSandbox();
  const program = join(sandbox.dir, 'sendmail');
  const { gatherer, clock } = await emptyHistory(
    sandbox,
    `[reporting]\nemail_report = root\nemail_types = hourly\nsendmail_path = ${program}\nemail_timeout = 2`,
  );
  writeFileSync(program, '#!/bin/sh\necho no queue >&2\nsleep 600 &\necho $! > "$0.pid"\nwait\n', { mode: 0o755 });
  await runSchedule(gatherer);
  clock.now += HOUR;
  expect(await runSchedule(gatherer)).toEqual([expect.stringMatching(/did not finish in 2s: no queue/)]);
  const child = readFileSync(`${program}.pid`, 'utf8').trim();
  await expect.poll(async () => (await run(['ps', '-o', 'stat=', '-p', child])).stdout).toMatch(/^(Z|$)/);
  await expect(checkMail(gatherer.config, gatherer.db)).rejects.toThrow(/latest mail failed.*no queue/);

  writeFileSync(program, '#!/bin/sh\necho "$@" > "$0.args"\ncat > /dev/null\n');
  clock.now += HOUR;
  expect(await runSchedule(gatherer)).toEqual([]);
  expect(readFileSync(`${program}.args`, 'utf8')).toMatch(/^-i -f bad_ips@\S+ root@localhost$/m);
  expect(await checkMail(gatherer.config, gatherer.db)).toContain(program);
});

test('the check sends nothing, names a refused recipient, and gives no password to an unknown server', async () => {
  const smtp = await startSmtp(testSandbox());
  const check = (text) => checkMail(parseConfig(smtp.config + text));
  expect(await check('')).toContain(`127.0.0.1:${smtp.port}`);
  await expect(check('email_report = admin@example.com, gone@example.com')).rejects.toThrow(/gone@.*no such user/);
  await expect(check('smtp_ca_file =')).rejects.toThrow(/self-signed/);
  expect(smtp.mails).toEqual([]);
});
