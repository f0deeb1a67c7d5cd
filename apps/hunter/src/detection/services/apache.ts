import type { Detector } from '../detector.ts';
import { parseKnownFormat } from '../web/known-formats.ts';
import { modSecurityRules } from './modsecurity.ts';

export const apache: Detector = {
  service: 'apache',
  ports: { tcp: [80, 443], udp: [443] },
  traits: ['web'],
  programs: ['apache2', 'httpd'],
  units: ['apache2', 'httpd'],
  images: ['httpd', 'apache2', 'apache', 'modsecurity-crs'],
  files: ['/var/log/apache2/*.log', '/var/log/httpd/*_log'],
  attempts: 'web',
  signature: /\[(\w*:\w+\] \[pid |(error|warn|notice)\] (?!\d+#))/,
  // Without a port, the last group of an IPv6 address must not be taken for one. Apache 2.4 always logs the port.
  prefix:
    /\[\w*:?\w+\] (\[pid [^\]]+\] )?(\[(client|remote) \[?(?<ip>[\d.]+|(?<=\d\] \[\w+ \[?)[\da-f:.]+(?=\]?:\d+\])|[\da-f:.]+)(\]?:\d+)?\] )?(AH\d+: )?(Digest: )?/,
  access: parseKnownFormat,
  checksUser: true,
  rules: [
    ...modSecurityRules(/ /),
    {
      name: 'auth-unavailable',
      kind: 'context',
      patterns: [
        /auth_ldap authenticate: user [^:]*? authentication failed; URI \S* \[(LDAP: |[^\]]*\]\[(Can't contact|Timed out|Server is (busy|unavailable)))/,
        /PAM: user '[^:]*?' - not authenticated: (Authentication service cannot retrieve|System error)/,
      ],
    },
    {
      name: 'failed-auth',
      traits: ['web', 'retries', 'inducible'],
      kind: 'failure',
      stage: 'check',
      patterns: [
        /user (?<user>[^:]*): (authentication failure for |password mismatch)/,
        /user `?(?<user>[^:]*?)(' in realm `[^']*')? (?<unknown>not found)(:|$)/,
        /(PAM: user '|auth_ldap authenticate: user )(?<user>[^:]*?)(' - not authenticated| authentication failed)/,
      ],
    },
    {
      name: 'bad-auth',
      kind: 'failure',
      stage: 'check',
      patterns: [/(invalid qop|unknown algorithm) `/, /invalid nonce \S* received - length is not/],
    },
    {
      // A client offers its own scheme first, remembers another realm, or outlasts a step of the server's clock.
      name: 'negotiation',
      kind: 'failure',
      weight: 0,
      patterns: [
        /client used wrong authentication scheme/,
        /realm mismatch - got /,
        /invalid nonce \S* received - user attempted time travel/,
      ],
    },
    {
      name: 'denied',
      traits: ['web', 'refusal', 'inducible'],
      kind: 'failure',
      bursts: true,
      patterns: [
        /client denied by server configuration: /,
        /user (?<user>[^:]*): authorization failure for /,
        /Authorization of user (?<user>\S*) to access /,
      ],
    },
    {
      // The access log has the same request, and counts it.
      name: 'bad-request',
      kind: 'probe',
      weight: 0,
      patterns: [
        /([Ii]nvalid (URI|method) |request failed: |script not found or unable to stat|script '.*' not found)/,
        /(Hostname \S+ provided via SNI|No hostname was provided via SNI)/,
      ],
    },
  ],
};
