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
const LAST_WHO = /(?!.*,[\da-f:.]+(,[^,()]*){0,2}\)(<[^>]*>)?: )/;

/** A password store's answer, in the forms of Dovecot 2.3 and 2.4. */
function answers(store: RegExp, answer: RegExp): RegExp[] {
  return [
    re`auth(-worker)?(\(\w+\))?: (Info: )?${WORKER}${store}${WHO}: (${answer})${LAST_WHO}`,
    re`auth(-worker)?${WHO}(<[^>]*>){0,2}: (Info: )?(request \[\d+\]: )?${store}: (${answer})${LAST_WHO}`,
  ];
}

export const dovecot: Detector = {
  service: 'dovecot',
  ports: { tcp: [110, 143, 993, 995, 4190] },
  traits: ['mail', 'retries'],
  programs: ['dovecot'],
  executables: ['log'],
  units: ['dovecot'],
  images: ['dovecot', 'docker-mailserver'],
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
      name: 'mechanism',
      kind: 'failure',
      weight: 0,
      patterns: [re`${LOGIN}${ONE_ADDRESS}[^<]*?\(tried to use unsupported auth mechanism\)( \(\w+\))?${FIELDS}`],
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
      // A stage of its own, since the next store may know the name and refuse the password.
      name: 'bad-password',
      kind: 'failure',
      stage: 'lookup',
      unknownUser: true,
      patterns: answers(/(?<store>[\w-]{1,64})/, /unknown user|pam_authenticate\(\) failed: User not known/),
    },
    {
      name: 'bad-password',
      kind: 'failure',
      stage: 'check',
      patterns: answers(
        /[\w-]+/,
        /[Pp]assword mismatch|invalid credentials|pam_authenticate\(\) failed: (Authentication failure|Permission denied)/,
      ),
    },
    {
      // Dovecot reports other stores' outages as such, but this one as a failed login.
      name: 'auth-unavailable',
      kind: 'context',
      excuses: ['verdict', 'summary'],
      patterns: answers(/pam/, /pam_authenticate\(\) failed: (Authentication service cannot retrieve|System error)/),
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
