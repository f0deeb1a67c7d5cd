import type { Detector } from '../detector.ts';
import { re } from '../pattern.ts';
import { EACH_MECHANISM, OTHER_MECHANISM, OWN_FAULT, SET_UP } from './smtp.ts';

/** Postfix checks a host name before it logs it, so the first brackets hold the address. */
const CLIENT = /[\w.-]*\[<IP>\](:\d+)?/;
const REJECT = re`\w+: (milter-)?reject: [A-Z-]+ from ${CLIENT}: `;
const RELAY = re`${REJECT}[45]54 \S+ <[^>]*>: Relay access denied`;

export const postfix: Detector = {
  service: 'postfix',
  ports: { tcp: [25, 465, 587], heldBy: ['master'] },
  traits: ['mail', 'retries'],
  programs: ['postfix'],
  tags: ['smtpd', 'postscreen', 'submission/smtpd', 'submissions/smtpd', 'smtps/smtpd'].map((tag) => `postfix/${tag}`),
  executables: ['smtpd', 'postscreen'],
  units: ['postfix', 'postfix@-'],
  images: ['postfix', 'docker-mailserver'],
  files: [],
  attempts: 'mail',
  rules: [
    {
      name: 'auth-unavailable',
      kind: 'context',
      excuses: ['summary'],
      patterns: [
        re`warning: ${CLIENT}: SASL \S+ authentication failed: (Connection lost to auth|Temporary auth|generic failure|transient failure|remote authentication server unavailable)`,
      ],
    },
    {
      // No password was tried.
      name: 'mechanism',
      kind: 'failure',
      weight: 0,
      excuses: ['summary'],
      patterns: [
        re`warning: ${CLIENT}: SASL ${OTHER_MECHANISM} authentication failed: (Invalid authentication mechanism|no mechanism available)`,
        re`warning: ${CLIENT}: SASL (GSSAPI authentication failed|\S+ authentication aborted)`,
      ],
    },
    {
      name: 'failed-auth',
      kind: 'failure',
      stage: 'verdict',
      fallBack: EACH_MECHANISM,
      patterns: [
        re`warning: ${CLIENT}: SASL (?<way>\S{1,40}) authentication failed(.*?, sasl_username=(\(unavailable\)$|<USER>))?`,
      ],
    },
    {
      name: 'login',
      kind: 'success',
      patterns: [re`\w+: client=${CLIENT}, sasl_method=[\w-]+, sasl_username=(?<user>[^,]*)`],
    },
    { name: 'accepted', traits: ['mail', 'accepted'], kind: 'request', patterns: [re`\w+: client=${CLIENT}`] },
    {
      // Where AUTH is off this is a guess's only trace.
      name: 'auth-summary',
      kind: 'failure',
      stage: 'summary',
      patterns: [re`disconnect from ${CLIENT} (\w+=[\d/]+ )*auth=0/(?<count>\d+)`],
    },
    { name: 'relay', kind: 'probe', weight: 2, patterns: [re`(?=[^[]* from unknown\[)${RELAY}`] },
    {
      // A client with a verified name is more likely a server that an old MX record sent here, or a user's mail program.
      name: 'relay',
      traits: ['mail', 'retries', 'refusal'],
      kind: 'probe',
      weight: 2,
      patterns: [RELAY],
    },
    {
      name: 'rejected',
      traits: ['mail', 'retries', 'refusal'],
      kind: 'failure',
      bursts: true,
      patterns: [
        re`${REJECT}5\d\d (?!([^;]*;(?! from=)){0,4}[^;]*${OWN_FAULT})`,
        re`too many errors after (RCPT|DATA|BDAT|END-OF-MESSAGE|RSET)( \([^)]*\))? from ${CLIENT}$`,
      ],
    },
    // Greylisting and the server's own faults turn honest senders away.
    { name: 'deferred', kind: 'failure', weight: 0, patterns: [REJECT] },
    {
      name: 'set-up',
      kind: 'probe',
      weight: 0,
      patterns: [
        re`improper command pipelining after (CONNECT|EHLO|HELO) from ${CLIENT}: ${SET_UP}`,
        re`(warning: non-SMTP command|PREGREET \d+ after [\d.]+) from ${CLIENT}: ${SET_UP}`,
        re`(COMMAND PIPELINING|NON-SMTP COMMAND) from ${CLIENT} after \S+: ${SET_UP}`,
      ],
    },
    {
      name: 'protocol-abuse',
      kind: 'probe',
      patterns: [
        re`improper command pipelining after \S+ from ${CLIENT}`,
        re`too many errors after \S+( \([^)]*\))? from ${CLIENT}$`,
        re`warning: non-SMTP command from ${CLIENT}: `,
        re`PREGREET \d+ after [\d.]+ from ${CLIENT}`,
        re`(COMMAND (PIPELINING|(TIME|COUNT|LENGTH) LIMIT)|NON-SMTP COMMAND|BARE NEWLINE) from ${CLIENT}`,
      ],
    },
    {
      name: 'rate-limit',
      traits: ['mail', 'retries', 'refusal'],
      kind: 'failure',
      bursts: true,
      patterns: [re`warning: [\w ]+ limit exceeded: \d+ from ${CLIENT} for service `],
    },
    {
      // Monitoring connects and leaves, and honest servers have bad reverse DNS.
      name: 'no-mail',
      kind: 'probe',
      weight: 0,
      patterns: [
        re`(NOQUEUE: )?lost connection after (CONNECT|EHLO|HELO|STARTTLS|AUTH|UNKNOWN) from ${CLIENT}$`,
        re`HANGUP after [\d.]+ from ${CLIENT}`,
        re`DNSBL rank \d+ for ${CLIENT}`,
        /warning: hostname \S+ does not resolve to address <IP>(: |$)/,
      ],
    },
  ],
};
