import type { Detector } from '../detector.ts';
import { re } from '../pattern.ts';

/** `name (helo) [address]:port`, then optional fields. The HELO may hold brackets but, unless junk is allowed, no space. */
const HOST = /([\w.-]+ )?(\(\S*\) )?\[<IP>\](:\d+)?( (I|Ci|U|P|X|CV|SNI)=\S+?)*/;
/** With a second address in this form, one of the two is the client's own text. */
const ALONE = /(?!.*\) \[[\da-f:.]+\])/;
const RECIPIENT = re`H=${HOST} ${ALONE}(F=(<[^>]*>|\S+) )?(A=\S+ )?rejected RCPT `;

export const exim: Detector = {
  service: 'exim',
  traits: ['mail', 'retries'],
  programs: ['exim', 'exim4'],
  units: ['exim', 'exim4'],
  files: ['/var/log/exim4/mainlog', '/var/log/exim/main.log', '/var/log/exim/mainlog', '/var/log/exim_mainlog'],
  attempts: 'mail',
  prefix: /(\[\d+\] )?(\w{6}-\w{6,11}-\w{2,4} )?/,
  rules: [
    {
      name: 'failed-auth',
      kind: 'failure',
      stage: 'verdict',
      patterns: [re`\w+ authenticator failed for (H=)?${HOST}: 535 (?!.*\]\S*: 535 )([^(]*\(set_id=<USER>\)$)?`],
    },
    {
      name: 'login',
      kind: 'success',
      // A quoted sender could hold anything, so it proves nothing.
      patterns: [re`<= [^\s"]+ H=${HOST} P=esmtps?a( (?!A=|T=|id=)[A-Za-z]+=[^\s"]+)* A=\w+:(?<user>\S+)`],
    },
    { name: 'relay', kind: 'probe', weight: 2, patterns: [re`${RECIPIENT}\S+: [Rr]elay not permitted`] },
    {
      name: 'rejected',
      traits: ['mail', 'retries', 'refusal'],
      kind: 'failure',
      bursts: true,
      patterns: [
        RECIPIENT,
        re`H=${HOST} ${ALONE}(sender verify fail for |rejected (EHLO|HELO|MAIL|connection)|dropped by )`,
        re`SMTP connection from ${HOST} closed by DROP in ACL$`,
      ],
    },
    {
      name: 'protocol-abuse',
      kind: 'probe',
      patterns: [
        re`SMTP call from ${HOST} dropped: too many ${ALONE}`,
        re`SMTP protocol error in ".*" H=${HOST} (AUTH command used when not advertised|[\w-]+ authentication mechanism not supported)$`,
        re`SMTP protocol synchronization error \([^)]*\): rejected (connection from|"[^"]*") H=${HOST} (next )?input="(?!.* H=)`,
      ],
    },
    {
      // Monitoring connects and leaves, and honest servers have bad reverse DNS.
      name: 'no-mail',
      kind: 'probe',
      weight: 0,
      patterns: [
        re`no MAIL in SMTP connection from ${HOST} D=${ALONE}`,
        /no host name found for IP address <IP>$/,
        re`no IP address found for host \S+ \(during SMTP connection from ${HOST}\)$`,
      ],
    },
    {
      name: 'delivery',
      kind: 'context',
      patterns: [
        /(<= |=> |-> |\*\* |== |Completed|(Start|End) queue run|SMTP connection from |exim [\d.]+ daemon started)/,
      ],
    },
  ],
};
