import { randomInt } from 'node:crypto';
import { MINUTE, SECOND } from '@bad-ips/core/text/duration';
import type { Origin } from '@bad-ips/gatherer/api/routing';

export const HUNTERS = ['proxy', 'mail', 'git', 'nas'];
const USERS = ['admin', 'oracle', 'test', 'ubuntu', 'postgres', 'guest', 'pi', 'deploy', 'ftpuser', 'support'];
const COUNTRIES = ['US', 'CN', 'US', 'BR', 'NL', 'CN', 'IN', 'US', 'DE', 'CN', 'BR', 'US'];

/** Favours the first items, as real traffic has favourites. */
export function pick(items: readonly string[]): string {
  return items[Math.floor(Math.random() ** 1.6 * items.length)] ?? '';
}

/** Only documentation and benchmarking ranges, so that no real network is shown as an attacker. */
export function attacker(): string {
  const network = pick(['203.0.113', '198.51.100', `198.18.${randomInt(256)}`, `198.19.${randomInt(256)}`]);
  return `${network}.${randomInt(1, 255)}`;
}

/** Those ranges have no AS or country, so the demo makes some up from the documentation AS numbers. */
export function inventedOrigin(address: string): Origin {
  const index = Math.floor((Number(address.split('.')[3]) / 256) ** 2 * COUNTRIES.length);
  return { asn: 64_496 + index, countryCode: COUNTRIES[index] };
}

function failedLogin(service: string, ip: string, user: string): string {
  const pid = randomInt(1000, 60_000);
  if (service === 'ssh')
    return `sshd[${pid}]: Failed password for ${user} from ${ip} port ${randomInt(1024, 65_000)} ssh2`;
  if (service === 'postfix')
    return `postfix/smtpd[${pid}]: warning: unknown[${ip}]: SASL LOGIN authentication failed: authentication failure`;
  return `dovecot: imap-login: Disconnected (auth failed, 1 attempts in 2 secs): user=<${user.split(' ').at(-1)}>, method=PLAIN, rip=${ip}, lip=192.0.2.1, session=<${pid}>`;
}

/** Log lines of one attack. Some keep to one real account, which leaves the review in doubt. */
export function attack(hunter: string, at: number, ip: string): string[] {
  const service = hunter === 'mail' ? pick(['postfix', 'dovecot', 'ssh']) : 'ssh';
  const doubtful = Math.random() < 0.15;
  return Array.from({ length: doubtful ? 7 : 9 }, () => {
    const user = doubtful ? 'backup' : `invalid user ${pick(USERS)}`;
    return `${new Date(at).toISOString()} ${hunter} ${failedLogin(service, ip, user)}`;
  });
}

/** Log lines of an office where someone logs in, and where a phone has since tried an old password every 90 seconds. */
export function stalePhone(hunter: string, now: number): string[] {
  const office = '192.0.2.40';
  const line = (ago: number, text: string): string => `${new Date(now - ago).toISOString()} ${hunter} ${text}`;
  const login = `dovecot: imap-login: Login: user=<gus>, method=PLAIN, rip=${office}, lip=192.0.2.1, mpid=900, TLS`;
  const tries = [5, 4, 3, 2, 1, 0].map((turn) => line(turn * 90 * SECOND, failedLogin('dovecot', office, 'fay')));
  return [line(9 * MINUTE, login), ...tries];
}
