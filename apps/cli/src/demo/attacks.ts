import { randomInt } from 'node:crypto';
import { MINUTE, SECOND } from '@bad-ips/core/text/duration';
import { attacker } from './networks.ts';
import { probes } from './web.ts';

export const HUNTERS = ['proxy', 'mail', 'git', 'nas'];
const USERS = ['admin', 'oracle', 'test', 'ubuntu', 'postgres', 'guest', 'pi', 'deploy', 'ftpuser', 'support'];

/** Favours the first items, as real traffic has favourites. */
export function pick(items: readonly string[]): string {
  return items[Math.floor(Math.random() ** 1.6 * items.length)] ?? '';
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
  if (hunter === 'proxy' && Math.random() < 0.7) return probes(at, ip);
  const service = hunter === 'mail' ? pick(['postfix', 'dovecot', 'ssh']) : 'ssh';
  const doubtful = Math.random() < 0.15;
  return Array.from({ length: doubtful ? 7 : 9 }, () => {
    const user = doubtful ? 'backup' : `invalid user ${pick(USERS)}`;
    return `${new Date(at).toISOString()} ${hunter} ${failedLogin(service, ip, user)}`;
  });
}

/** Log lines of strangers that each try one account three times, which is too seldom to be blocked alone. */
export function campaign(hunter: string, at: number): string[] {
  return Array.from({ length: 6 }, attacker).flatMap((ip) =>
    [2, 1, 0].map(
      (ago) =>
        `${new Date(at - ago * SECOND).toISOString()} ${hunter} ${failedLogin('ssh', ip, 'invalid user jenkins')}`,
    ),
  );
}

/** Log lines of an office where someone logs in, and where a phone has since tried an old password every 90 seconds. */
export function stalePhone(hunter: string, now: number): string[] {
  const office = '192.0.2.40';
  const line = (ago: number, text: string): string => `${new Date(now - ago).toISOString()} ${hunter} ${text}`;
  const login = `dovecot: imap-login: Login: user=<gus>, method=PLAIN, rip=${office}, lip=192.0.2.1, mpid=900, TLS`;
  const tries = [5, 4, 3, 2, 1, 0].map((turn) => line(turn * 90 * SECOND, failedLogin('dovecot', office, 'fay')));
  return [line(9 * MINUTE, login), ...tries];
}
