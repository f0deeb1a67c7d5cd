/** The demo's site links to this only where no reader sees it. */
export const TRAP = '/archive/hidden/';
const PROBES = ['/.env', '/.git/config', '/wp-config.php.bak', '/phpmyadmin/index.php', '/shell.php'];
const BROWSER = 'Mozilla/5.0 (X11; Linux x86_64; rv:140.0) Gecko/20100101 Firefox/140.0';
const CRAWLER = 'Mozilla/5.0 (compatible; ExampleBot/2.1; +https://bot.example/about)';

function request(ip: string, at: number, path: string, status: number, agent: string): string {
  const [, day, month, year, time] = new Date(at).toUTCString().split(' ');
  return `${ip} - - [${day}/${month}/${year}:${time} +0000] "GET ${path} HTTP/1.1" ${status} 512 "-" "${agent}"`;
}

/** Access log lines of a search for secrets. */
export function probes(at: number, ip: string): string[] {
  return PROBES.map((path) => request(ip, at, path, 404, BROWSER));
}

/** Access log lines of two crawls into the trap: one gives its name, and one poses as many browsers. */
export function crawls(at: number): string[] {
  const crawl = (network: string, addresses: number, agent: string): string[] =>
    Array.from({ length: addresses * 20 }, (_, page) =>
      request(`${network}.${10 + (page % addresses)}`, at, `${TRAP}${page}`, 200, agent),
    );
  return [...crawl('198.51.100', 10, CRAWLER), ...crawl('203.0.113', 30, BROWSER)];
}
