import type { Detector } from '../detector.ts';
import { PAM_FAILURE } from './pam.ts';

export const vsftpd: Detector = {
  service: 'vsftpd',
  traits: ['retries'],
  programs: ['vsftpd'],
  units: ['vsftpd'],
  files: ['/var/log/vsftpd.log'],
  attempts: 'ftp',
  signature: /\[pid \d+\] (CONNECT|FTP |\[)/,
  prefix: /\[pid \d+\] /,
  rules: [
    // Other lines end in a file name or command that the client chose, so only one `Client "` is accepted.
    {
      name: 'failed-login',
      kind: 'failure',
      stage: 'verdict',
      patterns: [/\[(?<user>[^:]*(:(?! Client ")[^:]*)*)\] FAIL LOGIN: Client "<IP>"(, "[\w .]+")?$/],
    },
    { name: 'login', kind: 'success', patterns: [/\[(?!(ftp|anonymous)\])(?<user>[^\]]*)\] OK LOGIN: Client "<IP>"$/] },
    { name: 'pam-failure', kind: 'failure', stage: 'pam', patterns: [PAM_FAILURE] },
  ],
};
