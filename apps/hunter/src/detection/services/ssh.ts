import { SECOND } from '@bad-ips/core/text/duration';
import type { Detector } from '../detector.ts';
import { re } from '../pattern.ts';
import { PAM_FAILURE, PAM_FIELDS } from './pam.ts';

const PORT = /( port \d+)?/;
const PREAUTH = /( \[preauth\])?/;
const ACCOUNT = /(?<unknown>invalid user |illegal user )?/;
/** sshd cuts a name at its first colon, so what follows `ssh2: ` is key data. If that ends like a line, nobody is blamed. */
const WITH_KEY = re`${ACCOUNT}(?<user>[^:]*) from <IP> port \d+ ssh\d: (?!.*from \S+ port \d+ ssh\d$)`;
const WITHOUT_KEY = re`${ACCOUNT}(?<user>([^:]|:(?<! ssh\d:))*?) from <IP>${PORT}( ssh\d)?${PREAUTH} ?$`;
const NAMED = /(authenticating|(?<unknown>invalid)) user <USER> <IP> port \d+/;
/** What follows the address is the client's own text. */
const GOODBYE = /Received disconnect from <IP>( port \d+: ?|: )\d+: /;

export const ssh: Detector = {
  service: 'ssh',
  ports: { tcp: [22] },
  programs: ['sshd'],
  tags: ['sshd-session', 'sshd-auth'],
  units: ['ssh', 'sshd'],
  images: ['openssh-server', 'sftp'],
  files: [],
  privileged: true,
  attempts: 'process',
  cutAt: 500,
  rules: [
    {
      // A client offers Kerberos and each of its keys in turn. If none fits, the connection's last line counts.
      name: 'key-offer',
      kind: 'failure',
      weight: 0,
      patterns: [
        re`Failed none for ${WITHOUT_KEY}`,
        re`Failed publickey for ${WITHOUT_KEY}`,
        re`Failed publickey for ${WITH_KEY}`,
        re`Failed gssapi-[\w-]+ for ${WITHOUT_KEY}`,
      ],
    },
    {
      // The directory is down, or the password was right. Root's own is checked whatever the directory says.
      name: 'auth-unavailable',
      kind: 'context',
      excuses: ['verdict', 'close'],
      patterns: [
        /pam_sss\(sshd:auth\): received for user (?!root:)[^\s:]+: (4|9) \(/,
        /pam_sss\(sshd:account\): Access denied for user /,
        /pam_ldap\(sshd:auth\): Authentication service cannot retrieve authentication info; user=(?!root\b)/,
        /error: PAM: (Authentication service cannot retrieve authentication info|System error) for (?!root |illegal user )/,
      ],
    },
    {
      // No key could have worked, but a password still counts.
      name: 'keys-unavailable',
      kind: 'context',
      excuses: ['close'],
      patterns: [
        /Authentication refused: bad ownership or modes for /,
        /Could not open (user '[^']*' )?authorized keys '[^']*': (Permission denied|Stale file handle|Input\/output error)/,
        /error: Certificate invalid: (expired|not yet valid)/,
      ],
    },
    {
      name: 'failed-password',
      kind: 'failure',
      stage: 'verdict',
      patterns: [re`Failed [\w/-]+ for ${WITHOUT_KEY}`, re`Failed [\w/-]+ for ${WITH_KEY}`],
    },
    {
      name: 'accepted',
      kind: 'success',
      patterns: [re`Accepted [\w/-]+ for ${WITHOUT_KEY}`, re`Accepted [\w/-]+ for ${WITH_KEY}`],
    },
    {
      name: 'invalid-user',
      kind: 'failure',
      stage: 'lookup',
      unknownUser: true,
      patterns: [re`Invalid user <USER> from <IP>${PORT} ?$`, re`Illegal user <USER> from <IP> ?$`],
    },
    {
      name: 'not-allowed',
      kind: 'failure',
      stage: 'lookup',
      patterns: [
        /User <USER> from <IP> not allowed because [\w' ]+$/,
        re`ROOT LOGIN REFUSED FROM <IP>${PORT}${PREAUTH}$`,
      ],
    },
    { name: 'not-allowed', traits: ['refusal'], kind: 'failure', patterns: [/refused connect from .* \(<IP>\)$/] },
    {
      // pam_unix also fails before LDAP or SSSD lets the user in. sshd logs the outcome itself.
      name: 'pam-module',
      kind: 'failure',
      weight: 0,
      patterns: [PAM_FAILURE, re`PAM \d+ more authentication failures?; ${PAM_FIELDS}`],
    },
    {
      name: 'pam-failure',
      kind: 'failure',
      stage: 'pam',
      patterns: [
        re`error: PAM: ([Aa]uthentication (failure|error)|User not known to the underlying authentication module|Permission denied) for ${ACCOUNT}<USER> from <IP>( via \S+)? ?$`,
        re`authentication failure; ${PAM_FIELDS}`,
      ],
    },
    {
      name: 'too-many-tries',
      traits: ['program'],
      kind: 'failure',
      stage: 'check',
      patterns: [re`error: maximum authentication attempts exceeded for ${WITHOUT_KEY}`],
    },
    {
      // ssh-copy-id opens a connection for each key, to see whether it is there already.
      name: 'gave-up',
      traits: ['program'],
      kind: 'failure',
      stage: 'close',
      ends: true,
      fallBack: { most: 8, within: 2 * SECOND },
      patterns: [/Connection closed by authenticating user <USER> <IP> port \d+ \[preauth\]$/],
    },
    {
      name: 'gave-up',
      traits: ['program'],
      kind: 'failure',
      stage: 'close',
      ends: true,
      patterns: [
        re`Connection (closed|reset) by ${NAMED} \[preauth\]$`,
        re`Disconnected from ${NAMED} \[preauth\]$`,
        /Disconnecting (authenticating|(?<unknown>invalid)) user (?<user>[^:]*) <IP> port \d+: (Too many authentication failures \[preauth\]$|Change of username or service not allowed: (?!.* port \d+: ))/,
      ],
    },
    {
      name: 'client-failed',
      traits: ['program'],
      kind: 'failure',
      stage: 'summary',
      patterns: [
        re`error: ${GOODBYE}.*(Auth fail|authentication methods available)`,
        re`${GOODBYE}(?=No |com\.)(No (\w+ ){0,2}authentication methods available|\S+ Auth fail)`,
      ],
    },
    {
      // Browsers forbid port 22, but not the others that sshd is moved to.
      name: 'bad-protocol',
      traits: ['inducible'],
      kind: 'probe',
      stage: 'close',
      patterns: [
        re`Bad protocol version identification '.*' from <IP>${PORT}$`,
        /banner exchange: Connection from <IP> port \d+: (invalid format|could not read protocol version)/,
      ],
    },
    {
      // ssh-keyscan and outdated clients do this too.
      name: 'no-common-algorithm',
      kind: 'probe',
      weight: 0,
      patterns: [
        /Unable to negotiate with <IP>( port \d+)?: /,
        /fatal: Unable to negotiate with <IP>( port \d+)?: /,
        /fatal: (Unable to negotiate a |no matching \w+ found)/,
      ],
    },
    {
      // Monitoring and load balancers connect and leave.
      name: 'no-login',
      kind: 'probe',
      weight: 0,
      stage: 'summary',
      patterns: [
        re`${GOODBYE}.*\[preauth\]$`,
        re`error: ${GOODBYE}`,
        re`Connection (closed|reset) by <IP>(${PORT} \[preauth\]| port \d+)$`,
        re`Disconnected from <IP>${PORT} \[preauth\]$`,
        re`Did not receive identification string from <IP>${PORT}$`,
        /banner exchange: Connection from <IP> port \d+: /,
        /ssh_dispatch_run_fatal: Connection from <IP> port \d+: .*\[preauth\]$/,
        /fatal: Timeout before authentication for <IP> port \d+$/,
        /Timeout before authentication for (connection from )?<IP> (port \d+$|to )/,
        /error: kex_exchange_identification: /,
        /fatal: Read from socket failed: .*\[preauth\]$/,
        /Disconnecting: Too many authentication failures/,
      ],
    },
    {
      name: 'connection',
      kind: 'context',
      patterns: [/Connection from <IP>( port \d+|$)/, /SSH: Server;Ltype: \w+;Remote: <IP>-\d+;/],
    },
  ],
};
