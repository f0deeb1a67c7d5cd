import { type Trait, traitBits } from './traits.ts';

const MAIL: Trait[] = ['mail', 'retries'];

/** The findings of release 0.1.0 carry no traits, so this fixed table gives those of its services and rules. */
const RELEASED: Record<string, Trait[]> = {
  'ssh/gave-up': ['program'],
  'ssh/too-many-tries': ['program'],
  'ssh/client-failed': ['program'],
  mysql: ['program'],
  postgresql: ['program'],
  samba: ['retries'],
  openvpn: ['retries'],
  vsftpd: ['retries'],
  proftpd: ['retries'],
  'pure-ftpd': ['retries'],
  dovecot: MAIL,
  postfix: MAIL,
  'postfix/rejected': [...MAIL, 'refusal'],
  'postfix/rate-limit': [...MAIL, 'refusal'],
  exim: MAIL,
  'exim/rejected': [...MAIL, 'refusal'],
  web: ['web'],
  'web/failed-auth': ['web', 'retries'],
  'web/rate-limit': ['web', 'refusal'],
  nginx: ['web'],
  'nginx/failed-auth': ['web', 'retries'],
  'nginx/mail-login-failed': MAIL,
  'nginx/mail-login': MAIL,
  'nginx/rate-limit': ['web', 'refusal'],
  apache: ['web'],
  'apache/failed-auth': ['web', 'retries'],
  'apache/denied': ['web', 'refusal'],
  haproxy: ['web'],
  'haproxy/auth-refused': ['web', 'retries'],
};

const BITS = new Map(Object.entries(RELEASED).map(([name, traits]) => [name, traitBits(traits)]));

export function releasedTraits(rule: string): number {
  return BITS.get(rule) ?? BITS.get(rule.slice(0, rule.indexOf('/'))) ?? 0;
}
