import type { Detector } from '../detector.ts';
import { re } from '../pattern.ts';

const START = /Auth: \[[^\]]*\] user \[[^\]]*\]\\\[(?<user>[^\]]*)/;
/** The client chooses its name and workstation, so a line with a second `remote host` blames nobody. */
const ONE_HOST = /(?=[^ ]*( (?!remote host \[)[^ ]*)* remote host \[(?!.* remote host \[))/;
const REMOTE = /.* remote host \[ipv[46]:<IP>:\d+\]/;
const STATUS = /\] at \[[^\]]*\] with \[[^\]]*\] status \[NT_STATUS_/;

export const samba: Detector = {
  service: 'samba',
  ports: { tcp: [139, 445] },
  traits: ['retries'],
  programs: ['smbd', 'samba'],
  units: ['smbd', 'smb', 'samba-ad-dc'],
  images: ['samba'],
  files: ['/var/log/samba/log.*'],
  // The header stands on a line of its own, and the message follows indented.
  signature: /(\S+\.c:\d+\(\w+\)$| *(Auth: \[|Denied connection from ))/,
  prefix: / +/,
  rules: [
    {
      name: 'kerberos',
      kind: 'failure',
      forgeable: true,
      patterns: [re`${ONE_HOST}(?=Auth: \[Kerberos)${START}${STATUS}(?!OK\])${REMOTE}`],
    },
    {
      name: 'login',
      kind: 'success',
      // Guests get in without a password, and a name can imitate the status.
      patterns: [re`${ONE_HOST}${START}${STATUS}OK\](?!.* status \[)${REMOTE} became \[(?!.*-(501|5-7)\])`],
    },
    {
      // Clients try these before they ask for a password. A second ` at [` would make the name the client's own text.
      name: 'anonymous',
      kind: 'failure',
      weight: 0,
      patterns: [
        re`${ONE_HOST}Auth: \[[^\]]*\] user \[[^\]]*\]\\\[([Gg]uest|GUEST|anonymous)?${STATUS}(?!OK\])(?!.* at \[)${REMOTE}`,
      ],
    },
    {
      name: 'failed-auth',
      kind: 'failure',
      patterns: [
        re`${ONE_HOST}${START}.*? status \[NT_STATUS_(WRONG_PASSWORD|LOGON_FAILURE|(?<unknown>NO_SUCH_USER)|ACCOUNT_\w+)\]${REMOTE}`,
      ],
    },
    {
      name: 'denied',
      traits: ['retries', 'refusal', 'inducible'],
      kind: 'probe',
      patterns: [/Denied connection from \S* \(<IP>\)$/],
    },
  ],
};
