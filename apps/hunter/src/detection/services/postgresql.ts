import { SECOND } from '@bad-ips/core/text/duration';
import type { Detector, FallBack } from '../detector.ts';
import { re } from '../pattern.ts';

/** A name that holds an address and a separator would be taken for `%h` where the prefix has `%u`. */
const NAME = /(?<user>(?!.*[.:][\da-f]{0,4}[ ,:(]).*)/;
/** libpq tries each password with TLS and without. */
const SSL_MODE: FallBack = { most: 1, within: SECOND };

/** The address comes from `%h` or `%r` in log_line_prefix, or from the line that log_connections adds. */
export const postgresql: Detector = {
  service: 'postgresql',
  ports: { tcp: [5432], heldBy: ['postmaster'] },
  traits: ['program'],
  programs: ['postgres', 'postgresql'],
  units: ['postgresql'],
  images: ['postgres', 'postgresql', 'postgis', 'timescaledb', 'pgvector'],
  files: ['/var/log/postgresql/*.log', '/var/lib/pgsql/data/log/*.log'],
  attempts: 'process',
  signature:
    /\t.{0,300}?FATAL: {2}|([A-Z]{2,5} )?(\[\d+|:?[\da-f.:]{7,}[ (]|(LOG|FATAL): {2}).{0,300}?(LOG|FATAL|ERROR|DETAIL|STATEMENT|HINT|WARNING): {2}|(LOG|FATAL): {2}/,
  // The client chooses its user and database, so an address is read only where it stands before them.
  prefix:
    /(\[\d+-\d+\] )?([\d-]{10} [\d:.]{8,12} )?([A-Z]{2,5} )?(\[(?<pid>\d+)(-\d+)?\]:? )?(\[\d+-\d+\] )?((host=|client=|:)?(?=[\da-f]*[.:][\da-f]*[.:])<IP>(\(\d+\))?[ ,:])?(.{0,300}?)(?=(LOG|FATAL|ERROR|DETAIL|STATEMENT|HINT|WARNING): {2})/,
  rules: [
    {
      // The rest of a name with a newline. Its client wrote the line before this one, and will do so again.
      name: 'broken-name',
      kind: 'context',
      spills: 10_000_000,
      patterns: [/FATAL: {2}(?<=(^|\] )(\t|#011).{0,310})/],
    },
    {
      name: 'connection',
      kind: 'context',
      patterns: [/LOG: {2}connection received: host=<IP> port=\d+$/],
    },
    {
      name: 'failed-auth',
      kind: 'failure',
      fallBack: SSL_MODE,
      patterns: [
        re`FATAL: {2}(28\w{3}: )?\w+ authentication failed for user "${NAME}"$`,
        re`FATAL: {2}(28\w{3}: )?role "${NAME}" (?<unknown>does not exist)$`,
      ],
    },
    {
      // The whole message is required: it is longer than a name that a client could plant in the prefix.
      name: 'no-entry',
      kind: 'failure',
      fallBack: SSL_MODE,
      patterns: [
        /FATAL: {2}(28\w{3}: )?(no pg_hba\.conf entry|pg_hba\.conf rejects connection) for host "<IP>", user "(?<user>[^"@]*)", database "[^"@]*"(, [\w ]+)?$/,
      ],
    },
    {
      name: 'login',
      kind: 'success',
      patterns: [/LOG: {2}connection authorized: user=(?!.*(LOG|FATAL): {2})(?<user>\S+)/],
    },
    {
      // A newer client asks for a kind of encryption that this server does not know, and then goes on without.
      name: 'negotiation',
      kind: 'probe',
      weight: 0,
      patterns: [/FATAL: {2}unsupported frontend protocol 1234\.56(79|80):/],
    },
    {
      name: 'bad-protocol',
      traits: ['program', 'inducible'],
      kind: 'probe',
      patterns: [/(LOG|FATAL): {2}(invalid length of startup packet$|unsupported frontend protocol \d)/],
    },
  ],
};
