import { DAY, HOUR, MINUTE, SECOND } from '@bad-ips/core/text/duration';
import { describe, expect, onTestFinished, test } from 'vitest';
import { ClockedFleet } from '../support/clocked-fleet.js';

const IP = '203.0.113.7';
const SITE = 'https://shop.example';
const BROWSER = 'Mozilla/5.0 (X11; Linux x86_64; rv:140.0) Gecko/20100101 Firefox/140.0';
const CRAWLER = 'Mozilla/5.0 (compatible; AtlasBot/2.0; +https://atlas.example/bot)';
const SCRIPT = 'python-requests/2.32';
const SCRIPTS = Array.from({ length: 12 }, (_, i) => `/page${i}.php`);
const times = (count, value) => new Array(count).fill(value);

/** A host with one access log. */
async function site() {
  const fleet = await ClockedFleet.open();
  onTestFinished(() => fleet.close());
  const hunter = await fleet.hunter('host0');
  let varied = 1000;

  async function ask(requests, status, { ip = IP, agent = BROWSER, from = '-', size, pause = SECOND } = {}) {
    for (const request of [requests].flat()) {
      const at = fleet.now + pause;
      const [, day, month, year, time] = new Date(at).toUTCString().split(' ');
      const line = request.startsWith('/') ? `GET ${request}` : request;
      varied = 1000 + ((varied * 7 + 311) % 9000);
      const text = `${ip} - - [${day}/${month}/${year}:${time} +0000] "${line} HTTP/1.1" ${status} ${size ?? varied} "${from}" "${agent}"`;
      await fleet.play([{ at, source: '/var/log/nginx/access.log', text }]);
    }
  }
  return {
    fleet,
    ask,
    async read(ip = IP) {
      await ask('/', 200, { ip });
      await ask(['/main.css', '/main.js'], 200, { ip, from: `${SITE}/` });
    },
    /** The widest block that the address has had. */
    outcome(ip = IP) {
      const scopes = hunter.sent.flatMap(({ type, target, scope }) => (type === 'block' && target === ip ? scope : []));
      return scopes.includes('all') ? 'all' : (scopes[0] ?? 'none');
    },
    logins: () => hunter.sent.filter(({ kind }) => kind === 'success').length,
    propagated: () => fleet.published.some(({ key }) => key === IP),
  };
}

describe('probes', () => {
  test.each([200, 301, 302, 401, 403, 404])('a secret file blocks a stranger at once, at status %i', async (status) => {
    const { ask, outcome } = await site();
    await ask('/.env', status, { agent: SCRIPT });
    expect(outcome()).toBe('all');
  });

  test('every spelling of a secret, a shell or an exploit counts', async () => {
    const { ask, outcome } = await site();
    const urls = [
      ...['~', '.save', '_old', '.1', '.bak.txt'].map((end) => `/wp-config.php${end}`),
      ...['/.wp-config.php.swp', '/wp-config.txt', '/inc/settings.php.orig', '/api/.env.production', '/%2eenv'],
      ...['/shop.sql.gz', '/htdocs.zip', '/.aws/credentials', '/up/wso2.php', '/.well-known/acme-challenge/x.php'],
      ...['/HNAP1/', '/boaform/admin/formLogin', '/get.php?f=../wp-config.php', '/../../etc/passwd'],
    ];
    for (const [i, url] of urls.entries()) {
      await ask(url, 301, { ip: `198.51.100.${i + 1}`, agent: SCRIPT });
      expect.soft(outcome(`198.51.100.${i + 1}`), url).toBe('all');
    }
  });

  test.each([
    ['missing', 404, undefined],
    ['redirected', 301, undefined],
    ['answered with one page', 200, 5120],
  ])('a dictionary of scripts that are %s is a scan', async (_, status, size) => {
    const { ask, outcome, propagated } = await site();
    await ask(SCRIPTS, status, { size });
    expect([outcome(), propagated()]).toEqual(['all', true]);
  });

  test('scripts that the site serves to readers are no dictionary on port 80', async () => {
    const { ask, read, outcome } = await site();
    await read('198.51.100.1');
    await ask(SCRIPTS, 200, { ip: '198.51.100.1', from: `${SITE}/` });
    await ask(SCRIPTS, 301);
    expect(outcome()).toBe('none');
  });

  test('listing the authors is an attack, and following links to them is not', async () => {
    const { ask, outcome } = await site();
    const authors = ['/?author=1', '/?author=2', '/?author=3'];
    await ask(authors, 301, { ip: '198.51.100.1', from: `${SITE}/team/` });
    await ask(authors, 301);
    expect([outcome(), outcome('198.51.100.1')]).toEqual(['all', 'none']);
  });

  test.each([
    ['a crawler on dead links', [...SCRIPTS, '/wp-login.php', '/wp-content/plugins/a/b.php'], 404, CRAWLER],
    ['a crawler that resolves links badly', SCRIPTS.map((_, i) => `/../../story${i}.html`), 400, BROWSER],
    ['a feed reader', SCRIPTS, 404, 'NewsFeed/3.1'],
    ['a monitor', times(9, '/actuator/health'), 404, 'Uptime-Checker/1.0'],
    ['someone who reloads a dead bookmark', times(9, '/webmail/'), 404, BROWSER],
    ['an API client', SCRIPTS, 200, SCRIPT],
    ['a download', ['/sample.sql', '/backup.zip', '/files/dump.sql'], 200, 'Wget/1.21'],
    ['a code host', ['/ada/app/raw/main/.env', '/ada/app/blob/main/shell.php'], 404, SCRIPT],
    ['file sync', ['PROPFIND /ada/.git/config', 'PUT /ada/.env'], 404, SCRIPT],
    ['ACME', times(9, '/.well-known/acme-challenge/token'), 404, SCRIPT],
  ])('%s is spared', async (_, urls, status, agent) => {
    const { ask, outcome } = await site();
    await ask(urls, status, { agent });
    expect(outcome()).toBe('none');
  });
});

describe('what a web page can cause', () => {
  const LURES = ['/.env', '/.git/config', '/c99.php'];

  test('a reader loses nothing for a few, and only the web ports for many', async () => {
    const { fleet, ask, read, outcome, propagated } = await site();
    await read();
    await fleet.wait(9 * DAY);
    await ask(LURES, 404);
    expect(outcome()).toBe('none');
    await ask(times(8, LURES).flat(), 404);
    expect([outcome(), propagated()]).toEqual(['service', false]);
  });

  test('a stranger loses the web ports for one, and every port for three', async () => {
    const { ask, outcome } = await site();
    await ask(LURES[0], 404);
    expect(outcome()).toBe('service');
    await ask(LURES.slice(1), 404);
    expect(outcome()).toBe('all');
  });

  test('an icon and one stylesheet make no reader', async () => {
    const { ask, outcome } = await site();
    await ask(['/', '/favicon.ico', '/main.css'], 200, { from: `${SITE}/` });
    await ask(LURES, 404);
    expect(outcome()).toBe('all');
  });

  test("a reader's address is blocked for what no browser sends", async () => {
    const { ask, read, outcome } = await site();
    await read();
    await ask(times(3, '/../../etc/passwd'), 400);
    expect(outcome()).toBe('all');
  });

  test('searches for code cost nothing', async () => {
    const { ask, outcome } = await site();
    await ask(times(12, '/?s=%3C%3Fphp+include'), 200, { from: `${SITE}/` });
    expect(outcome()).toBe('none');
  });
});

describe('XML-RPC', () => {
  const JETPACK = 'Jetpack by WordPress.com';

  test.each([
    ['a supposed browser', 3, '', { agent: BROWSER }, 'all'],
    ['a supposed Jetpack', 30, '', { agent: JETPACK, size: 403 }, 'all'],
    ['Jetpack, signed', 80, '?for=jetpack&token=a&signature=b', { agent: JETPACK, size: 403 }, 'none'],
    ['an app with varied answers', 80, '', { agent: `${BROWSER} wp-android/25.1` }, 'none'],
  ])('%s that calls %i times', async (_, count, query, options, expected) => {
    const { ask, outcome } = await site();
    await ask(times(count, `POST /xmlrpc.php${query}`), 200, options);
    expect(outcome()).toBe(expected);
  });
});

describe('login forms', () => {
  const POST = 'POST /wp-login.php';
  const from = `${SITE}/wp-login.php`;

  test.each([
    ['is blocked where readers load assets', true, 'all'],
    ['proves nothing where nobody does', false, 'none'],
  ])('a crowd that loads no assets %s', async (_, hasReaders, expected) => {
    const { fleet, ask, read, outcome } = await site();
    if (hasReaders) await read();
    const crowd = Array.from({ length: 9 }, (_, i) => `198.51.100.${i + 1}`);
    for (const ip of crowd) await ask(times(3, POST), 200, { ip, from, pause: 20 * MINUTE });
    await ask(times(3, POST), 200, { from, pause: 20 * SECOND });
    await fleet.wait(2 * HOUR);
    expect(crowd.map((ip) => outcome(ip))).toEqual(times(9, expected));
    expect(outcome()).toBe('none');
  });

  test.each([
    ['day after day', POST, 200, DAY],
    ['at a form that always redirects', 'POST /login', 302, HOUR - MINUTE],
  ])('one script that guesses %s is blocked', async (_, request, status, pause) => {
    const { ask, read, outcome } = await site();
    await read('198.51.100.1');
    await ask(times(6, request), status, { from, pause });
    expect(outcome()).toBe('all');
  });

  test('a job that logs in and then works is not', async () => {
    const { ask, read, outcome } = await site();
    await read('198.51.100.1');
    for (let run = 0; run < 9; run++) {
      await ask('POST /login', 302, { agent: SCRIPT });
      await ask('/orders', 200, { agent: SCRIPT });
    }
    expect(outcome()).toBe('none');
  });

  test("WordPress's redirect and an admin page prove a login, which forgives", async () => {
    const { ask, outcome, logins } = await site();
    await ask(times(4, POST), 200, { from, pause: 20 * SECOND });
    await ask(POST, 302, { from });
    await ask('/wp-admin/', 200, { from });
    await ask(times(4, POST), 200, { from, pause: 20 * SECOND });
    expect([outcome(), logins()]).toEqual(['none', 1]);
  });

  test('a port that redirects everything proves none', async () => {
    const { ask, logins } = await site();
    await ask([POST, '/wp-admin/'], 302, { from });
    await ask(['/wp-admin/admin-ajax.php', '/'], 200);
    expect(logins()).toBe(0);
  });
});

test.each([
  [0, 'service'],
  [2, 'none'],
])('429s with %i served requests between them', async (served, expected) => {
  const { ask, outcome } = await site();
  for (let round = 0; round < 30; round++) {
    await ask('PUT /api/items', 429, { agent: SCRIPT, pause: 6 * SECOND });
    await ask(times(served, 'PUT /api/items'), 200, { agent: SCRIPT });
  }
  expect(outcome()).toBe(expected);
});
