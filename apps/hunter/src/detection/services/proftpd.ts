import type { Detector } from '../detector.ts';
import { re } from '../pattern.ts';
import { ANONYMOUS, anonymousLogin, PAM_RULE } from './ftp.ts';

export const proftpd: Detector = {
  service: 'proftpd',
  ports: { tcp: [21, 990] },
  traits: ['retries'],
  programs: ['proftpd'],
  units: ['proftpd'],
  images: ['proftpd'],
  files: ['/var/log/proftpd/proftpd.log'],
  attempts: 'ftp',
  prefix: /(session\[\d+\] )?[\w.:-]+ \([\w.:-]*\[<IP>\]\)(:| -)? (- )?/,
  rules: [
    anonymousLogin(re`USER ${ANONYMOUS}(: no such user found| \(Login failed\): )`),
    {
      name: 'failed-login',
      kind: 'failure',
      stage: 'verdict',
      patterns: [
        /USER (?<user>.*?)( \(Login failed\))?: (?<unknown>[Nn]o such user found)/,
        /USER <USER> \(Login failed\): /,
        /SECURITY VIOLATION: (?<user>\w+) login attempted/,
      ],
    },
    { name: 'login', kind: 'success', patterns: [/USER (?<user>\S+): Login successful\.?$/] },
    {
      name: 'too-many-tries',
      kind: 'failure',
      stage: 'summary',
      patterns: [/Maximum login attempts \(\d+\) exceeded/],
    },
    PAM_RULE,
    { name: 'session', kind: 'context', patterns: [/(FTP|SSH2) session (opened|closed)/] },
  ],
};
