import { canonicalPrefix, toPrefix } from '../../net/prefix.ts';
import { endpoint, expected, fieldOf, flag, listOf, optional, path } from '../fields.ts';

const ties = listOf((value) => {
  const [, name, service] = /^([\w.-]{1,253})=([\w.-]{1,32})$/.exec(value) ?? [];
  return name && service ? { name, service } : expected(`CONTAINER=SERVICE, not "${value}"`);
});

const listener = fieldOf((value) => endpoint('', '').parse(/^\d+$/.test(value) ? `127.0.0.1:${value}` : value));

/** A sender is never blocked, so a list that took in the internet would end all blocking. */
const senders = listOf((value) => {
  const prefix = canonicalPrefix(value) ?? expected(`an address or CIDR, not "${value}"`);
  const { family, length } = toPrefix(prefix);
  return length >= (family === 4 ? 8 : 32) ? prefix : expected(`at most a /8, or a /32 of IPv6, not "${value}"`);
});

const containers = {
  services: ties(
    '',
    'Says which service a container runs, as in sftp=ssh, vault=vaultwarden. NAME=off ignores a container. Unset: its image decides.',
  ),
};

const syslog = {
  udp: listener('off', 'The HOST:PORT at which to receive syslog over UDP, or off. A bare port listens on 127.0.0.1.'),
  tcp: listener('off', 'The HOST:PORT at which to receive syslog over TCP, or off.'),
  tls: listener('off', 'The HOST:PORT at which to receive syslog over TLS, or off. It needs cert_file and key_file.'),
  senders: senders(
    '',
    'The addresses and prefixes that may send. You must set this to receive anything. They are never blocked.',
  ),
  trust_udp: flag('0', '1: lines that came over UDP can cause blocks, though their sender can be forged.'),
  cert_file: optional(path('', "The TLS listener's certificate, in PEM.")),
  key_file: optional(path('', 'The private key of cert_file, in PEM.')),
  client_ca_file: optional(
    path('', 'A CA certificate. If it is set, each TLS sender must show a certificate that this CA signed.'),
  ),
};

export const sourceSections = { containers, syslog };
