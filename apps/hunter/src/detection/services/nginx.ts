import type { Detector } from '../detector.ts';
import { re } from '../pattern.ts';
import { parseKnownFormat } from '../web/known-formats.ts';
import { modSecurityRules } from './modsecurity.ts';

/** The client's text stands on both sides of the address, so a line with a second `, client: ` blames nobody. */
const TEXT = /[^,]*(,(?! client: )[^,]*)*/;
const CLIENT = /, client: <IP>(:\d+)?, server: (?!.*, client: )/;
const NAME = /(?<user>[^":]*)/;
/** nginx writes a decoded path or a user name as it came, newlines and all, and cuts the entry here. */
const LONGEST_ENTRY = 2048;

export const nginx: Detector = {
  service: 'nginx',
  ports: { tcp: [80, 443], udp: [443] },
  traits: ['web'],
  programs: ['nginx'],
  units: ['nginx'],
  images: ['nginx', 'nginx-unprivileged', 'openresty', 'nginx-proxy', 'nginx-proxy-manager', 'swag'],
  files: ['/var/log/nginx/*.log'],
  attempts: 'web',
  signature: /\[[a-z]+\] \d+#\d+: /,
  prefix: /(\S+ nginx: [\d/]+ [\d:]+ )?\[[a-z]+\] \d+#\d+: (\*\d+ )?/,
  access: parseKnownFormat,
  rules: [
    ...modSecurityRules(re`${TEXT}${CLIENT}`),
    {
      name: 'auth-unavailable',
      kind: 'context',
      excuses: ['verdict'],
      patterns: [
        re`PAM: user '[^:]*' - not authenticated: (Authentication service cannot retrieve[\w ]+|System error)${CLIENT}`,
      ],
    },
    {
      name: 'failed-auth',
      traits: ['web', 'retries', 'inducible'],
      kind: 'failure',
      stage: 'check',
      patterns: [
        re`user "${NAME}(": password mismatch|(?<unknown>" was not found in ")[^"]*")${CLIENT}`,
        re`user "[^:]*(": password mismatch|" was not found in "[^":]*")${CLIENT}`,
        re`PAM: user '(?<user>[^:]*)' - not authenticated: [\w ]+${CLIENT}`,
      ],
    },
    {
      name: 'mail-login-failed',
      traits: ['mail', 'retries'],
      kind: 'failure',
      patterns: [
        re`client login failed: "(?![^"]*([Tt]emporar|[Uu]navailable|[Ii]nternal))[^"]*" while in http auth state${CLIENT}(\S+, login: "(?<user>[^"]*)")?`,
      ],
    },
    {
      name: 'mail-login',
      traits: ['mail', 'retries'],
      kind: 'success',
      patterns: [re`client logged in${CLIENT}(\S+, login: "(?<user>[^"]*)")?`],
    },
    {
      name: 'rate-limit',
      traits: ['web', 'refusal', 'inducible'],
      kind: 'failure',
      bursts: true,
      patterns: [re`limiting (requests, excess: [\d.]+|connections) by zone "[^"]*"${CLIENT}`],
    },
    {
      name: 'delayed',
      kind: 'failure',
      weight: 0,
      patterns: [re`delaying request, excess: [\d.]+, by zone "[^"]*"${CLIENT}`],
    },
    {
      // Old clients and bad networks cause these too.
      name: 'bad-tls',
      kind: 'probe',
      weight: 0,
      patterns: [re`SSL_(do_handshake|read)\(\) failed \(SSL: ${TEXT}${CLIENT}`],
    },
    {
      name: 'forbidden',
      kind: 'probe',
      weight: 0,
      patterns: [re`access forbidden by rule${CLIENT}`],
    },
    {
      // The access log has the same request, safely escaped, and counts it if it is a probe.
      name: 'missing-file',
      kind: 'probe',
      weight: 0,
      spills: LONGEST_ENTRY,
      patterns: [re`(\w+\(\) |directory index of )?"${TEXT}${CLIENT}`],
    },
    {
      name: 'quoted-path',
      kind: 'context',
      spills: LONGEST_ENTRY,
      patterns: [
        /(\w+\(\) |directory index of |FastCGI sent in stderr: |unsafe URI |user |rewrite or internal [\w ]+)?"/,
      ],
    },
  ],
};
