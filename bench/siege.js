// Two crawls from home addresses, each mixed into a real access log and sent through nginx to a hunter that has just
// started. The log's addresses appear only in X-Forwarded-For. Usage: node bench/siege.js ACCESS_LOG [REQUESTS_A_SECOND]
import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { BROWSER, startNginx, visit } from '../test/robots/site.js';
import { Node } from '../test/support/fleet.js';
import { freePort, Sandbox } from '../test/support/processes.js';

const [file, pace = '700'] = process.argv.slice(2);
if (!file) throw new Error('usage: node bench/siege.js ACCESS_LOG [REQUESTS_A_SECOND]');
const CRAWL = 20_000;
const AT_ONCE = 50;
const LINE = /^(\S+) \S+ \S+ \[.*?\] "(GET|HEAD|POST) (\/[!-~]*) [^"]*" (\d+) \S+ "([ -~]*?)" "([ -~]*)"$/;

const own = readFileSync(file, 'utf8')
  .split('\n')
  .flatMap((text) => {
    const [, ip, method, url, status, referer, agent] = LINE.exec(text) ?? [];
    return ip ? [{ ip, method, url, headers: { referer, 'user-agent': agent, 'x-status': status } }] : [];
  });
const served = own.filter(({ url, headers }) => headers['x-status'] === '200' && /^\/\w+\/.*\.html$/.test(url));
const parts = served.map(({ url }) => url.split('/')[1]);
const sizeOf = (name) => parts.filter((each) => each === name).length;
const [part] = [...new Set(parts)].sort((a, b) => sizeOf(b) - sizeOf(a));
const pages = [...new Set(served.filter((_, n) => parts[n] === part).map(({ url }) => url))];
if (!part) throw new Error('the log has no .html pages in a folder');

/** Each in a /24 of its own. */
const homeAddress = (n) => `${70 + (n % 16)}.${(n >> 4) % 250}.${Math.floor(n / 4000) * 40}.${1 + (n % 250)}`;
const percent = (some, all) => `${((100 * some) / all).toFixed(1)}%`;

async function measure(what, urlOf) {
  const sandbox = new Sandbox();
  try {
    const guardPort = await freePort();
    const hunter = new Node(sandbox, 'web').configure(`[guard]\nlisten = 127.0.0.1:${guardPort}`);
    const answers = [301, 304, 404].map((status) => `if ($http_x_status = ${status}) { return ${status}; }`);
    const locations = `location / { ${answers.join(' ')} return 200 page; }`;
    const { port } = await startNginx(sandbox, { guardPort, locations, front: `access_log ${hunter.logFile};` });
    await hunter.start('hunter');
    const crawl = Array.from({ length: CRAWL }, (_, n) => ({
      ip: homeAddress(n),
      url: urlOf(n),
      headers: { 'user-agent': BROWSER },
      place: n / CRAWL,
    }));
    const log = own.map((request, n) => ({ ...request, place: n / own.length }));
    const all = [...crawl, ...log].sort((a, b) => a.place - b.place);
    const start = performance.now();
    for (let n = 0; n < all.length; n += AT_ONCE) {
      await sleep(Math.max(0, start + (1000 * n) / Number(pace) - performance.now()));
      const send = async (request) => {
        request.sentAt = performance.now() - start;
        const { status } = await visit(port, request.ip, request.url, request);
        request.stopped = status === 403;
      };
      await Promise.all(all.slice(n, n + AT_ONCE).map(send));
    }
    const stopped = (requests) => requests.filter((request) => request.stopped);
    const later = crawl.filter(({ sentAt }) => sentAt > 15_000);
    const first = stopped(crawl)[0];
    const { sieges } = (await hunter.json('status')).hunter;
    console.log(`${what}, in ${(all.at(-1).sentAt / 1000).toFixed(0)} s:`);
    console.log(`  sieges: ${sieges.map(({ reason }) => reason).join('; ') || 'none'}`);
    console.log(`  first stopped after ${first ? (first.sentAt / 1000).toFixed(1) : '-'} s`);
    console.log(
      `  stopped: ${percent(stopped(crawl).length, CRAWL)} of all, ${percent(stopped(later).length, later.length)} of the ${later.length} after 15 s`,
    );
    console.log(`  of the log's own ${log.length}: ${stopped(log).length} stopped`);
  } finally {
    await sandbox.close();
  }
}

await measure('URLs that repeat themselves', (n) => `/${part}/tags/t${n % 97}/tags/t${n % 97}/?page=${n}`);
await measure(`${pages.length} ordinary pages under /${part}`, (n) => pages[n % pages.length]);
