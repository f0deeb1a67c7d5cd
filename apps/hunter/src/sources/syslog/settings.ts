import type { Config } from '@bad-ips/core/config/schema';
import { type Endpoint, formatEndpoint } from '@bad-ips/core/net/endpoint';
import { UserError } from '@bad-ips/core/text/user-error';

const TRANSPORTS = ['udp', 'tcp', 'tls'] as const;

export interface SyslogListener {
  /** Its name in `status`. */
  source: string;
  transport: (typeof TRANSPORTS)[number];
  endpoint: Endpoint;
  isForgeable: boolean;
}

/** The listeners that are on. Throws if `[syslog]` lacks what they need. */
export function syslogListeners({ syslog }: Config): SyslogListener[] {
  return TRANSPORTS.flatMap((transport) => {
    const endpoint = syslog[transport];
    if (!endpoint) return [];
    if (syslog.senders.length === 0) {
      throw new UserError(`[syslog] ${transport} needs "senders", the addresses that may send`);
    }
    if (transport === 'tls' && !(syslog.cert_file && syslog.key_file)) {
      throw new UserError('[syslog] tls needs "cert_file" and "key_file"');
    }
    const source = `syslog over ${transport.toUpperCase()} at ${formatEndpoint(endpoint)}`;
    return { source, transport, endpoint, isForgeable: transport === 'udp' && !syslog.trust_udp };
  });
}
