import type { Detector } from '../detector.ts';
import { re } from '../pattern.ts';
import { PAM_FAILURE } from './pam.ts';

const LOGIN = /[a-z\d]+-login: (Info: )?/;
/** The client chooses the name, and the TLS text after the address may quote it: a second `rip=` blames nobody. */
const ONE_ADDRESS = /(?=[^ ]*( (?!rip=)[^ ]*)* rip=(?!.* rip=))/;
const FIELDS = /: (user=<(?<user>[^>]*)(>[^>]*)*?>, )?(method=[\w-]+, )?rip=<IP>(,|$)/;
const WORKER = /(conn \S+ \([^)]*\): )?(auth-worker<\d+>: )?/;
/** `(user,address,sasl:plain,<session>)`. Dovecot refuses commas and brackets in names, in a line of another form. */
const WHO = /\((?<user>[^,()]*),<IP>(,(sasl:[\w-]+|master|<[^>,]*>)?){0,2}\)/;
const REFUSED =
  /((?<unknown>unknown user)|[Pp]assword mismatch|invalid credentials|pam_authenticate\(\) failed: (Authentication failure|User not known|Permission denied))(?!.*,[\da-f:.]+(,[^,()]*){0,2}\)(<[^>]*>)?: )/;

export const dovecot: Detector = {
  service: 'dovecot',
  traits: ['mail', 'retries'],
  programs: ['dovecot'],
  executables: ['log'],
  units: ['dovecot'],
  files: ['/var/log/dovecot*.log'],
  attempts: 'mail',
  signature:
    /(dovecot(-auth)?: |[a-z\d]+-login: |auth(-worker)?(\(|: (Info|Debug|Error))|(master: Info|imap\(|pop3\(|lmtp\())/,
  prefix: /dovecot(-auth)?: /,
  rules: [
    { name: 'login', kind: 'success', patterns: [re`${LOGIN}${ONE_ADDRESS}(Login|Logged in)${FIELDS}`] },
    {
      name: 'failed-auth',
      kind: 'failure',
      stage: 'verdict',
      patterns: [
        re`${LOGIN}${ONE_ADDRESS}[^<]*?\((auth failed, (?<count>\d+) attempts[\w ]*|proxy dest auth failed)\)( \(\w+\))?${FIELDS}`,
      ],
    },
    {
      name: 'plaintext',
      kind: 'failure',
      bursts: true,
      patterns: [
        re`${LOGIN}${ONE_ADDRESS}[^<]*?\((tried to use [\w -]{1,50}|cleartext authentication not allowed)\)( \(\w+\))?${FIELDS}`,
      ],
    },
    {
      name: 'bad-password',
      kind: 'failure',
      stage: 'check',
      patterns: [
        re`auth(-worker)?(\(\w+\))?: (Info: )?${WORKER}[\w-]+${WHO}: ${REFUSED}`,
        re`auth(-worker)?${WHO}(<[^>]*>){0,2}: (Info: )?(request \[\d+\]: )?[\w-]+: ${REFUSED}`,
      ],
    },
    // With several password stores, PAM also fails for users whom the next one lets in.
    { name: 'pam-module', kind: 'failure', weight: 0, patterns: [PAM_FAILURE] },
    {
      // Monitoring and phones on bad networks connect and leave.
      name: 'no-login',
      kind: 'probe',
      weight: 0,
      patterns: [
        re`${LOGIN}${ONE_ADDRESS}[^<]*?\((no auth attempts|disconnected (before|during)|client didn't finish)[\w, ]{0,50}\)( \(\w+\))?${FIELDS}`,
      ],
    },
  ],
};
