import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { checkAlerts } from '@bad-ips/core/alerts/check';
import { startAlerting } from '@bad-ips/core/alerts/service';
import { AlertQueue } from '@bad-ips/core/alerts/store/queue';
import { loadConfig, parseConfig } from '@bad-ips/core/config/load';
import { DAY, MINUTE } from '@bad-ips/core/text/duration';
import { simpleParser } from 'mailparser';
import { SMTPServer } from 'smtp-server';
import { Webhook } from 'standardwebhooks';
import { expect, onTestFinished, test } from 'vitest';
import { HunterStore } from '../../apps/hunter/dist/store/state.js';
import { fakeService } from '../review/fake-service.js';
import { Node } from '../support/fleet.js';
import { testSandbox } from '../support/sandbox.js';

const HOSTILE = '<!channel> @everyone ``` [a](https://evil.example) $(id)\u001b[31m\u202e\r\nBcc: x\ud83d';
const SECRET = `whsec_${randomBytes(32).toString('base64')}`;
const alertOf = (event, text, more) => ({ event, at: Date.now(), text, details: { user: text }, ...more });

function setUp(text, now) {
  const config = parseConfig(`[global]\noffline = 1\n${text}`);
  checkAlerts(config);
  const { db } = new HunterStore(':memory:');
  const alerts = new AlertQueue(db, config, now);
  const logged = [];
  const note = (line) => logged.push(line);
  const start = (faults = () => []) => {
    const service = startAlerting({ config, alerts, log: { info: note, warn: note, error: note } }, faults);
    onTestFinished(() => service.stop());
    return service;
  };
  return { alerts, logged, start, waiting: () => db.prepare('SELECT count(*) FROM alerts').pluck().get() };
}

/** One that needs a person, behind a burst of routine ones. */
function raiseBurst(alerts) {
  for (let i = 0; i < 40; i++) alerts.raise(alertOf('block', `${i} ${'😀"'.repeat(300)}`));
  alerts.raise(alertOf('login', HOSTILE));
}

/** Each checks a request against the service's contract, and gives the text that a person would see. */
const CONTRACTS = {
  webhook: {
    keys: `secret = ${SECRET}`,
    read({ body, headers }) {
      const { type, data } = new Webhook(SECRET).verify(body, headers);
      expect([type, data.alerts.length]).toEqual(['digest.created', 41]);
      return data.alerts.map(({ user }) => user).join('\n');
    },
  },
  slack: {
    read(_, { text, blocks, unfurl_links }) {
      expect([text.includes('<'), unfurl_links]).toEqual([false, false]);
      for (const block of blocks)
        expect([block.text.type, block.text.text.length <= 3000]).toEqual(['plain_text', true]);
      return blocks[1].text.text;
    },
  },
  discord: {
    busy: [429, { retry_after: 2.5 }],
    read({ url }, { content, allowed_mentions }) {
      expect([url, allowed_mentions, content.match(/`/g).length]).toEqual(['/KEY?wait=true', { parse: [] }, 6]);
      expect(content.length).toBeLessThanOrEqual(2000);
      return content.split('```\n')[1];
    },
  },
  teams: {
    read({ body }, { attachments }) {
      const blocks = attachments[0].content.body;
      expect(Buffer.byteLength(body)).toBeLessThan(28_000);
      expect(new Set(blocks.map(({ type }) => type))).toEqual(new Set(['RichTextBlock']));
      return blocks
        .slice(1)
        .map(({ inlines }) => inlines[0].text)
        .join('\n');
    },
  },
  telegram: {
    keys: 'to = -100',
    busy: [429, { ok: false, parameters: { retry_after: 3 } }],
    read({ url }, { chat_id, text, parse_mode, entities: [{ offset, length }] }) {
      expect([url, chat_id, parse_mode, offset + length]).toEqual(['/KEY/sendMessage', '-100', undefined, text.length]);
      expect(text.length).toBeLessThanOrEqual(4096);
      return text.slice(offset);
    },
  },
  ntfy: {
    keys: 'token = TOKEN',
    read({ url, headers, body }, { topic, message }) {
      expect([url, topic, headers.authorization]).toEqual(['/', 'KEY', 'Bearer TOKEN']);
      expect([Buffer.byteLength(message) <= 4096, Buffer.byteLength(body) <= 8192]).toEqual([true, true]);
      return message;
    },
  },
  matrix: {
    keys: 'token = TOKEN\nto = !a:b',
    busy: [429, { errcode: 'M_LIMIT_EXCEEDED', retry_after_ms: 2500 }],
    read({ method, url, headers }, json) {
      expect([method, headers.authorization, json['m.mentions']]).toEqual(['PUT', 'Bearer TOKEN', {}]);
      expect(url).toMatch(/^\/KEY\/_matrix\/client\/v3\/rooms\/!a%3Ab\/send\/m\.room\.message\/[\w-]+$/);
      return json.body.replace(/.*\n/, '');
    },
  },
};

function expectText(shown, keepsLinks) {
  expect(shown).toMatch(/^<!channel> @everyone/);
  expect(shown).not.toMatch(/\p{Cf}|\p{Cs}|[^\P{Cc}\n]|^Bcc/mu);
  expect(/:\/\/|evil\.example/.test(shown)).toBe(keepsLinks);
}

test('each service gets one digest by its contract, after a 429 and a hang', async () => {
  const check = async ([type, { keys = '', busy = [429, 'slow down', { 'retry-after': '3' }], read }]) => {
    const times = [];
    const service = await fakeService(() => [busy, undefined, [200, 'ok']][times.push(Date.now()) - 1]);
    const section = `[alert:a]\ntype = ${type}\nurl = ${service.url}/KEY\nevents = default block\ntimeout = 2\n${keys}`;
    const { alerts, logged, start, waiting } = setUp(section);
    raiseBurst(alerts);
    start();
    await expect.poll(waiting).toBe(0);
    const [first, , last] = service.requests;
    expect([times.length, times[1] - times[0] >= 2500], type).toEqual([3, true]);
    expect([last.url, last.body, last.headers['webhook-id']]).toEqual([
      first.url,
      first.body,
      first.headers['webhook-id'],
    ]);
    const shown = read(last, JSON.parse(last.body));
    expectText(shown, type === 'webhook');
    if (type !== 'webhook') expect(shown).toMatch(/And \d+ more\./);
    expect(logged.join()).toContain('HTTP 429');
    expect(logged.join()).not.toMatch(/KEY|TOKEN/);
  };
  await Promise.all(Object.entries(CONTRACTS).map(check));
});

test('mail and a command get log text as text, and a busy mail server is tried again', async () => {
  const mails = [];
  let tries = 0;
  const smtp = new SMTPServer({
    authOptional: true,
    disableReverseLookup: true,
    disabledCommands: ['STARTTLS'],
    onMailFrom: (_address, _session, done) =>
      done(tries++ ? null : Object.assign(new Error('busy'), { responseCode: 451 })),
    onData: (stream, _, done) => simpleParser(stream).then((mail) => done(null, `${mails.push(mail)}`)),
  });
  await once(smtp.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => smtp.close());
  const file = join(testSandbox().dir, '$(id)');
  const { alerts, start, waiting, logged } =
    setUp(`[reporting]\nsmtp_url = smtp://127.0.0.1:${smtp.server.address().port}
[alert:m]\ntype = mail\nto = ops@example.org\nevents = login block
[alert:c]\ntype = command\ncommand = /usr/bin/tee ${file}
[alert:slow]\ntype = command\ncommand = /bin/sleep 60\ntimeout = 1`);
  raiseBurst(alerts);
  start();
  await expect.poll(() => [waiting(), logged.join().includes('did not finish in 1s')]).toEqual([1, true]);
  expect(mails).toMatchObject([{ subject: expect.stringMatching(/: 1 login after guesses, 40 blocks$/) }]);
  expectText(mails[0].text, false);
  const { type, data } = JSON.parse(readFileSync(file, 'utf8'));
  expect(type).toBe('login.created');
  expectText(data.alerts[0].user, true);
});

test('a refused message is dropped, a redirect is not followed, and a target that is gone is left alone', async () => {
  const answers = { '/bad': [400, 'no'], '/moved': [307, '', { location: '/new' }], '/gone': [410, 'no'] };
  const service = await fakeService(({ url }) => answers[url]);
  const sections = Object.keys(answers).map((path) => `[alert:${path.slice(1)}]\nurl = ${service.url}${path}\n`);
  const { alerts, start, waiting, logged } = setUp(sections.join(''));
  alerts.raise(alertOf('login', 'x'));
  start();
  await expect.poll(() => logged.length).toBe(3);
  await sleep(2100);
  expect([service.requests.length, waiting()]).toEqual([3, 1]);
});

test('a stop waits for the answer to a message under way, so that it is not sent again', async () => {
  const service = await fakeService(() => sleep(600, [200, 'ok']));
  const { alerts, start, waiting } = setUp(`[alert:a]\nurl = ${service.url}`);
  alerts.raise(alertOf('login', 'x'));
  const alerting = start();
  await expect.poll(() => service.requests.length).toBe(1);
  await alerting.stop();
  expect(waiting()).toBe(0);
});

test('a topic is news once, a lasting fault is too, and the queue is bounded', () => {
  let now = Date.now();
  const { alerts, waiting } = setUp('[alert:a]\nurl = http://127.0.0.1\nevents = default block', () => now);
  const after = (span, act) => {
    now += span;
    act();
    return waiting();
  };
  const notice = () => alerts.raise(alertOf('notice', 'n', { once: { topic: 'n', quietFor: DAY } }));
  expect([0, DAY - 1, DAY - 1, DAY].map((span) => after(span, notice))).toEqual([1, 1, 1, 2]);
  const hold = () => alerts.hold(alertOf('silent', 's', { topic: 's' }));
  const flap = (span) => {
    alerts.releaseExcept(new Set());
    return after(span, hold);
  };
  expect([after(0, hold), after(DAY, hold), flap(MINUTE), flap(6 * MINUTE)]).toEqual([3, 3, 3, 4]);
  for (let i = 0; i < 10_000; i++) alerts.raise(alertOf('block', 'b'));
  expect([alerts.prune(), waiting()]).toEqual([4, 10_000]);
  expect(alerts.next('a', 4).alerts.map(({ event }) => event)).toEqual(['notice', 'silent', 'silent', 'block']);
});

test.each([
  ['type = slack', /needs url/],
  ['url = ftp://KEY', /bad value for url/],
  ['url = http://127.0.0.1\nsecret = KEY', /needs a secret/],
  ['type = command\ncommand = tee', /absolute path/],
  ['type = mail\nto = -oQ', /mail addresses/],
  [Array.from({ length: 32 }, (_, i) => `[alert:n${i}]`).join('\n'), /at most 32/],
])('a faulty section is refused, and no secret is quoted: %#', (keys, message) => {
  expect(() => setUp(`[alert:a]\n${keys}`)).toThrow(message);
  expect(() => setUp(`[alert:a]\n${keys}`)).not.toThrow(/KEY/);
});

test("the environment sets one section's secret", () => {
  const { configFile } = new Node(testSandbox(), 'host').configure('[alert:on-call]\n[alert:b]');
  const { alert } = loadConfig(configFile, { BAD_IPS_ALERT_ON_CALL_URL: 'http://127.0.0.1/' });
  expect([...alert.values()].map(({ url }) => url)).toEqual(['http://127.0.0.1/', undefined]);
});
