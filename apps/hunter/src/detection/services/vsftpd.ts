import type { Detector } from '../detector.ts';
import { re } from '../pattern.ts';
import { ANONYMOUS, anonymousLogin, PAM_RULE } from './ftp.ts';

/** Other lines end in a file name or command that the client chose, so only one `Client "` is accepted. */
const NAME = /\[(?<user>[^:]*(:(?! Client ")[^:]*)*)\]/;

export const vsftpd: Detector = {
  service: 'vsftpd',
  ports: { tcp: [21, 990] },
  traits: ['retries'],
  programs: ['vsftpd'],
  units: ['vsftpd'],
  images: ['vsftpd'],
  files: ['/var/log/vsftpd.log'],
  attempts: 'ftp',
  signature: /\[pid \d+\] (CONNECT|FTP |\[)/,
  prefix: /\[pid \d+\] /,
  rules: [
    anonymousLogin(
      re`\[${ANONYMOUS}\] (FAIL LOGIN|FTP response(?=: Client "[^"]*", "530 )): Client "<IP>"(, "[\w .]+")?$`,
    ),
    {
      name: 'failed-login',
      kind: 'failure',
      stage: 'verdict',
      patterns: [re`${NAME} FAIL LOGIN: Client "<IP>"(, "[\w .]+")?$`],
    },
    {
      // The user list turns a name down before a password is asked for.
      name: 'not-allowed',
      kind: 'failure',
      stage: 'lookup',
      patterns: [re`${NAME} FTP response: Client "<IP>", "530 Permission denied\."$`],
    },
    { name: 'login', kind: 'success', patterns: [/\[(?!(ftp|anonymous)\])(?<user>[^\]]*)\] OK LOGIN: Client "<IP>"$/] },
    PAM_RULE,
  ],
};
