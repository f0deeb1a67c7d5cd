import type { Detector } from '../detector.ts';
import { re } from '../pattern.ts';

/** Postfix checks a host name before it logs it, so the first brackets hold the address. */
const CLIENT = /[\w.-]*\[<IP>\](:\d+)?/;
const REJECT = re`\w+: (milter-)?reject: [A-Z-]+ from ${CLIENT}: `;

export const postfix: Detector = {
  service: 'postfix',
  traits: ['mail', 'retries'],
  programs: ['postfix'],
  tags: ['smtpd', 'postscreen', 'submission/smtpd', 'submissions/smtpd', 'smtps/smtpd'].map((tag) => `postfix/${tag}`),
  executables: ['smtpd', 'postscreen'],
  units: ['postfix', 'postfix@-'],
  files: [],
  attempts: 'mail',
  rules: [
    {
      name: 'auth-unavailable',
      kind: 'context',
      patterns: [
        re`warning: ${CLIENT}: SASL \S+ authentication failed: (Connection lost to auth|Temporary auth|generic failure)`,
      ],
    },
    {
      name: 'failed-auth',
      kind: 'failure',
      stage: 'verdict',
      patterns: [re`warning: ${CLIENT}: SASL \S+ authentication failed(.*?, sasl_username=(\(unavailable\)$|<USER>))?`],
    },
    {
      name: 'login',
      kind: 'success',
      patterns: [re`\w+: client=${CLIENT}, sasl_method=[\w-]+, sasl_username=(?<user>[^,]*)`],
    },
    {
      // Where AUTH is off this is a guess's only trace, but it also follows an outage of the password store.
      name: 'auth-summary',
      kind: 'failure',
      stage: 'summary',
      patterns: [re`disconnect from ${CLIENT} (\w+=[\d/]+ )*auth=0/(?<count>\d+)`],
    },
    { name: 'relay', kind: 'probe', weight: 2, patterns: [re`${REJECT}[45]54 \S+ <[^>]*>: Relay access denied`] },
    {
      name: 'rejected',
      traits: ['mail', 'retries', 'refusal'],
      kind: 'failure',
      bursts: true,
      patterns: [re`${REJECT}5\d\d `],
    },
    // Greylisting and DNS trouble defer honest servers, which then try again.
    { name: 'deferred', kind: 'failure', weight: 0, patterns: [REJECT] },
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
