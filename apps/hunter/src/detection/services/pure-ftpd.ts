import type { Detector } from '../detector.ts';
import { PAM_FAILURE } from './pam.ts';

export const pureFtpd: Detector = {
  service: 'pure-ftpd',
  traits: ['retries'],
  programs: ['pure-ftpd'],
  units: ['pure-ftpd'],
  files: [],
  attempts: 'ftp',
  signature: /\([^\s()]+@[\w.:-]+\) \[[A-Z]+\] /,
  prefix: /\([^\s()]+@<IP>\) /,
  rules: [
    {
      name: 'failed-login',
      kind: 'failure',
      stage: 'verdict',
      // The wording depends on the language that it was built with; only this warning puts a name in brackets.
      patterns: [/(?<=\(\?@\S+ )\[WARNING\] [^[]*\[<USER>\]/],
    },
    { name: 'login', kind: 'success', patterns: [/\[INFO\] (?<user>\S+) is now logged in$/] },
    { name: 'pam-failure', kind: 'failure', stage: 'pam', patterns: [PAM_FAILURE] },
  ],
};
