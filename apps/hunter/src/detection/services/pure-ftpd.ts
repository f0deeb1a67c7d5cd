import type { Detector } from '../detector.ts';
import { re } from '../pattern.ts';
import { ANONYMOUS, anonymousLogin, PAM_RULE } from './ftp.ts';

export const pureFtpd: Detector = {
  service: 'pure-ftpd',
  ports: { tcp: [21, 990] },
  traits: ['retries'],
  programs: ['pure-ftpd'],
  units: ['pure-ftpd'],
  images: ['pure-ftpd'],
  files: [],
  attempts: 'ftp',
  signature: /\([^\s()]+@[\w.:-]+\) \[[A-Z]+\] /,
  prefix: /\([^\s()]+@<IP>\) /,
  rules: [
    anonymousLogin(re`(?<=\(\?@\S+ )\[WARNING\] [^[]*\[${ANONYMOUS}\]$`),
    {
      name: 'failed-login',
      kind: 'failure',
      stage: 'verdict',
      // The wording depends on the language that it was built with; only this warning puts a name in brackets.
      patterns: [/(?<=\(\?@\S+ )\[WARNING\] [^[]*\[<USER>\]/],
    },
    {
      name: 'auth-unavailable',
      kind: 'context',
      excuses: ['verdict'],
      patterns: [/\[ERROR\] The SQL server seems to be down/],
    },
    { name: 'login', kind: 'success', patterns: [/\[INFO\] (?<user>\S+) is now logged in$/] },
    PAM_RULE,
  ],
};
