import { SECOND } from '@bad-ips/core/text/duration';
import type { Detector } from '../detector.ts';
import type { FieldTests } from '../fields.ts';
import { re } from '../pattern.ts';
import { parseCombined } from '../web/formats.ts';
import { ENDPOINT, NAME, ONE_FROM } from './pieces.ts';

const MONGO_TEXT = /[IWEF] +(ACCESS|NETWORK) +\[\w+\] /;
const MONGO_REFUSAL = /((?<unknown>UserNotFound)|AuthenticationFailed)/;
const MONGO_CLIENTS: FieldTests[] = [
  { 'attr.client': ENDPOINT, 'attr.user': /(?<user>.+)/ },
  { 'attr.remote': ENDPOINT, 'attr.principalName': NAME },
  { 'attr.client': ENDPOINT, 'attr.principalName': NAME },
];
const MONGO_FAILURE = { msg: /(Authentication failed|Failed to authenticate)$/, 'attr.mechanism': /(?<way>.{0,32})/ };

export const mongodb: Detector = {
  service: 'mongodb',
  ports: { tcp: [27017] },
  traits: ['program'],
  programs: ['mongod', 'mongos', 'mongodb'],
  units: ['mongod', 'mongodb'],
  images: ['mongo', 'mongodb', 'mongodb-community-server', 'percona-server-mongodb'],
  files: ['/var/log/mongodb/*.log'],
  signature: re`\{"t":\{"\$date":|${MONGO_TEXT}`,
  prefix: MONGO_TEXT,
  timeField: 't.$date',
  rules: [
    {
      name: 'failed-auth',
      kind: 'failure',
      // A driver tries one mechanism with its greeting, and then another.
      fallBack: { most: 1, within: 2 * SECOND },
      patterns: [
        re`SASL (?<way>[\w-]{1,32}) authentication failed for${ONE_FROM} <USER> on \S+ from client ${ENDPOINT} ; ${MONGO_REFUSAL}`,
      ],
      fields: MONGO_CLIENTS.flatMap((client) =>
        ['attr.error', 'attr.result'].map((reason) => ({ ...MONGO_FAILURE, ...client, [reason]: MONGO_REFUSAL })),
      ),
    },
    {
      name: 'login',
      kind: 'success',
      patterns: [re`Successfully authenticated as principal (?<user>\S*) on \S+ from client ${ENDPOINT}$`],
      fields: MONGO_CLIENTS.map((client) => ({
        msg: /(Authentication succeeded|Successful authentication|Successfully authenticated)$/,
        ...client,
      })),
    },
  ],
};

const ASTERISK = /(NOTICE|SECURITY|WARNING)\[\d+\](\[C-[\da-f]+\])?:? [\w/]+\.c:(\d+ (in )?\w+:)? /;
/** The client chooses values on both sides of the address, and Asterisk does not escape their quotes. */
const event = (names: RegExp, transport: RegExp): RegExp =>
  re`SecurityEvent="${names}",(?!.*?RemoteAddress=.*RemoteAddress=)(?=.*?,AccountID="(?<user>[^"]*)").*?,RemoteAddress="IPV[46]/${transport}/\[?<IP>\]?/\d+"`;
const STREAM = /(TCP|TLS|WSS?)/;
const PEER = /'\[?<IP>(\]:\d+|(?<=\.\d+):\d+)?'/;
const IPV4_PEER = /'(?<ip>[\d.]{7,15})(:\d+)?'/;
const registration = (reason: RegExp): RegExp[] =>
  [IPV4_PEER, PEER].map((peer) => re`Registration from '.*' failed for ${peer} - ${reason}$`);

export const asterisk: Detector = {
  service: 'asterisk',
  ports: { tcp: [5038, 5060, 5061, 8088, 8089], udp: [4569, 5060] },
  traits: ['retries'],
  programs: ['asterisk'],
  units: ['asterisk'],
  images: ['asterisk', 'freepbx'],
  files: [
    '/var/log/asterisk/security',
    '/var/log/asterisk/security.log',
    '/var/log/asterisk/messages',
    '/var/log/asterisk/messages.log',
  ],
  signature: ASTERISK,
  prefix: ASTERISK,
  rules: [
    {
      name: 'failed-auth',
      kind: 'failure',
      stage: 'lookup',
      unknownUser: true,
      patterns: [event(/InvalidAccountID/, STREAM)],
    },
    {
      // chan_sip calls a password wrong only if the client has repeated its challenge, which a forger never saw.
      name: 'failed-auth',
      kind: 'failure',
      stage: 'verdict',
      patterns: [
        event(/(ChallengeResponseFailed|InvalidPassword|FailedACL)/, STREAM),
        event(/InvalidPassword(?=",EventTV="[^"]*",Severity="\w+",Service="SIP")/, /UDP/),
      ],
    },
    { name: 'failed-auth', kind: 'failure', stage: 'check', patterns: registration(/Wrong password/) },
    {
      name: 'unverified',
      kind: 'failure',
      forgeable: true,
      patterns: [
        event(/(InvalidAccountID|ChallengeResponseFailed|InvalidPassword|FailedACL)/, /UDP/),
        ...registration(/[\w /()]{1,40}/),
        re`Request '\w+' from (?!.*?failed for.*failed for)'.*' failed for '${ENDPOINT}' \(callid: `,
      ],
    },
    { name: 'login', kind: 'success', patterns: [event(/SuccessfulAuth/, STREAM)] },
    // Calls that need no password are logged as a success too.
    { name: 'unverified-login', kind: 'success', forgeable: true, patterns: [event(/SuccessfulAuth/, /UDP/)] },
  ],
};

const DROPBEAR = /\[(?<pid>\d+)\] (?<stamp>\w{3} [ \d]\d [\d:]{8}) /;

export const dropbear: Detector = {
  service: 'dropbear',
  ports: { tcp: [22] },
  programs: ['dropbear'],
  units: ['dropbear'],
  images: ['dropbear'],
  files: [],
  privileged: true,
  attempts: 'process',
  signature: re`${DROPBEAR}|Bad (PAM )?password attempt for |Login attempt for nonexistent user|Exit (before auth|\()`,
  prefix: DROPBEAR,
  rules: [
    { name: 'connection', kind: 'context', patterns: [re`Child connection from ${ENDPOINT}$`] },
    {
      name: 'failed-auth',
      kind: 'failure',
      stage: 'check',
      patterns: [re`(Bad|Bad PAM|Too-long) password attempt for '<USER>' from ${ENDPOINT}$`],
    },
    {
      name: 'invalid-user',
      kind: 'failure',
      stage: 'check',
      unknownUser: true,
      patterns: [re`Login attempt for nonexistent user from ${ENDPOINT}$`, /Login attempt for nonexistent user$/],
    },
    {
      name: 'not-allowed',
      kind: 'failure',
      stage: 'check',
      patterns: [/User '<USER>' has (invalid shell|blank password), rejected$/, /root login rejected$/],
    },
    {
      name: 'too-many-tries',
      kind: 'failure',
      stage: 'summary',
      patterns: [
        re`Exit before auth from <${ENDPOINT}>: (\(user '(?<user>[^']*)', \d+ fails\): )?Max auth tries reached`,
      ],
    },
    {
      name: 'login',
      kind: 'success',
      patterns: [re`(PAM password|Password|Pubkey) auth succeeded for '(?<user>[^']*)' (with .* )?from ${ENDPOINT}$`],
    },
  ],
};

const LIGHTTPD = /\((\.\.\/src\/)?\w+\.c\.\d+\) /;
/** Its access log has the requested host where other servers put a dash. */
const WITH_HOST = /([\da-f:.]{2,45}) [^ "]+ (?=[^ "]+ \[\d\d\/)/y;

export const lighttpd: Detector = {
  service: 'lighttpd',
  ports: { tcp: [80, 443], udp: [443] },
  traits: ['web', 'retries', 'inducible'],
  programs: ['lighttpd'],
  units: ['lighttpd'],
  images: ['lighttpd'],
  files: ['/var/log/lighttpd/*.log'],
  attempts: 'web',
  signature: re`${LIGHTTPD}|[\da-f:.]{2,45} (?!- )[^ "]+ [^ "]+ \[\d\d/\w\w\w/\d{4}:`,
  prefix: LIGHTTPD,
  access(text, start) {
    WITH_HOST.lastIndex = start;
    const peer = WITH_HOST.exec(text)?.[1];
    if (!peer) return parseCombined(text, start);
    const common = `${peer} - ${text.slice(WITH_HOST.lastIndex)}`;
    const access = parseCombined(common, 0);
    return access && { ...access, stampAt: access.stampAt + text.length - common.length, checksUser: true };
  },
  rules: [
    {
      name: 'failed-auth',
      kind: 'failure',
      stage: 'check',
      patterns: [
        /password doesn't match for (\S* username: +(?<user>[^ ,]*)(?=,? IP: ))?(?=.* IP: <IP>$)/,
        /digest: auth failed for +<USER> ?: wrong password, IP: <IP>$/,
        /get_password failed,? IP: <IP>$/,
      ],
    },
  ],
};

const SLAPD = /((?<stamp>[\da-f]{8})(\.[\da-f]{1,8} 0x[\da-f]+)? )?conn=(?<pid>\d{1,9}) (fd|op)=\d+ /;

/** Only a connection's first line has the address, so its number serves as a process's would. */
export const openldap: Detector = {
  service: 'openldap',
  ports: { tcp: [389, 636] },
  traits: ['program'],
  programs: ['slapd'],
  units: ['slapd'],
  images: ['openldap'],
  files: ['/var/log/slapd.log'],
  attempts: 'process',
  signature: SLAPD,
  prefix: SLAPD,
  readStamp: (stamp) => Number.parseInt(stamp, 16) * 1000,
  rules: [
    { name: 'connection', kind: 'context', patterns: [re`ACCEPT from IP=${ENDPOINT} `] },
    { name: 'failed-auth', kind: 'failure', patterns: [/RESULT tag=97 err=49 /] },
    {
      name: 'login',
      kind: 'success',
      patterns: [/BIND dn="(?<user>[^"]+)" mech=(?!ANONYMOUS)[\w-]+ (\w+_ssf=\d+ )?ssf=\d+$/],
    },
  ],
};
