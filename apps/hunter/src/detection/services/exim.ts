import type { Detector } from '../detector.ts';
import { re } from '../pattern.ts';
import { EACH_MECHANISM, OTHER_MECHANISM, OWN_FAULT, SET_UP } from './smtp.ts';

/** `name (helo) [address]:port`, then optional fields. The HELO may hold brackets but, unless junk is allowed, no space. */
const HOST = /([\w.-]+ )?(\(\S*\) )?\[<IP>\](:\d+)?( (I|Ci|U|P|X|CV|SNI)=\S+?)*/;
/** With a second address in this form, one of the two is the client's own text. */
const ALONE = /(?!.*\) \[[\da-f:.]+\])/;
const RECIPIENT = re`H=${HOST} ${ALONE}(F=(<[^>]*>|\S+) )?(A=\S+ )?rejected RCPT `;
const RELAY = re`${RECIPIENT}\S+: [Rr]elay not permitted`;
const OUT_OF_TURN = re`SMTP protocol synchronization error \([^)]*\): rejected (connection from|"[^"]*") H=${HOST} (next )?input="(?!.* H=)`;

export const exim: Detector = {
  service: 'exim',
  ports: { tcp: [25, 465, 587] },
  traits: ['mail', 'retries'],
  programs: ['exim', 'exim4'],
  units: ['exim', 'exim4'],
  images: ['exim', 'exim4', 'exim-relay'],
  files: ['/var/log/exim4/mainlog', '/var/log/exim/main.log', '/var/log/exim/mainlog', '/var/log/exim_mainlog'],
  attempts: 'mail',
  prefix: /(\[\d+\] )?(\w{6}-\w{6,11}-\w{2,4} )?/,
  rules: [
    {
      name: 'failed-auth',
      kind: 'failure',
      stage: 'verdict',
      fallBack: EACH_MECHANISM,
      patterns: [
        re`(?<way>\w{1,64}) authenticator failed for (H=)?${HOST}: 535 (?!.*\]\S*: 535 )([^(]*\(set_id=<USER>\)$)?`,
      ],
    },
    {
      name: 'login',
      kind: 'success',
      // A quoted sender could hold anything, so it proves nothing.
      patterns: [re`<= [^\s"]+ H=${HOST} P=esmtps?a( (?!A=|T=|id=)[A-Za-z]+=[^\s"]+)* A=\w+:(?<user>\S+)`],
    },
    { name: 'accepted', traits: ['mail', 'accepted'], kind: 'request', patterns: [re`<= [^\s"]+ H=${HOST} P=`] },
    { name: 'relay', kind: 'probe', weight: 2, patterns: [re`(?=H=[([])${RELAY}`] },
    {
      // A client with a verified name is more likely a server that an old MX record sent here, or a user's mail program.
      name: 'relay',
      traits: ['mail', 'retries', 'refusal'],
      kind: 'probe',
      weight: 2,
      patterns: [RELAY],
    },
    { name: 'own-fault', kind: 'context', patterns: [re`(?=H=)(?=.*${OWN_FAULT})${RECIPIENT}`] },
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
      name: 'set-up',
      kind: 'probe',
      weight: 0,
      patterns: [
        re`${OUT_OF_TURN}${SET_UP}`,
        re`SMTP protocol error in ".*" H=${HOST} ${OTHER_MECHANISM} authentication mechanism not supported$`,
      ],
    },
    {
      // Where AUTH is off this is a guess's only trace.
      name: 'protocol-abuse',
      kind: 'failure',
      patterns: [
        re`SMTP protocol error in ".*" H=${HOST} (AUTH command used when not advertised|[\w-]+ authentication mechanism not supported)$`,
      ],
    },
    {
      name: 'protocol-abuse',
      kind: 'probe',
      patterns: [re`SMTP call from ${HOST} dropped: too many ${ALONE}`, OUT_OF_TURN],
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
