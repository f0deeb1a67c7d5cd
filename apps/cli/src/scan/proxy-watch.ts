import type { Config } from '@bad-ips/core/config/schema';
import type { Finding } from '@bad-ips/core/protocol/finding';
import { AllowList, allowedAs, localAllowed } from '@bad-ips/core/trust/allow-list';
import { PUBLISHED_PROXIES } from '@bad-ips/core/trust/proxies';
import type { Access } from '@bad-ips/hunter/api/detection';
import { readAddress } from '@bad-ips/hunter/api/detection';

/** Fewer requests may be an operator's own trials. */
const LEAST_REQUESTS = 10;

/** The addresses that no client on the internet has. */
export function possibleProxies(config: Config): AllowList {
  const edges = PUBLISHED_PROXIES.flatMap(({ prefixes }) => prefixes);
  return new AllowList([
    ...localAllowed(config),
    ...allowedAs('a range of Cloudflare', edges),
    ...allowedAs('a trusted proxy', config.global.trusted_proxies),
  ]);
}

/** Notices an access log that names a proxy on every line, and never the client behind it. */
export class ProxyWatch {
  readonly #proxies: AllowList;
  #requests = 0;
  #peer = '';
  #sawClient = false;
  /** A peer that passed on an address, and was not believed. */
  #untrusted: string | undefined;

  constructor(config: Config) {
    this.#proxies = possibleProxies(config);
  }

  see({ ip, request }: Finding): void {
    if (this.#sawClient || !request) return;
    const { peer, forwardedFor } = request as Access;
    const forwarded = forwardedFor !== '' && readAddress(peer) !== ip;
    this.#sawClient = forwarded || (ip !== this.#peer && !this.#proxies.why(ip));
    if (forwardedFor !== '') this.#untrusted = ip;
    this.#peer = ip;
    this.#requests++;
  }

  fault(): { problem: string; cure: string } | undefined {
    if (this.#sawClient || this.#requests < LEAST_REQUESTS) return undefined;
    const example = `${this.#peer}, ${this.#proxies.why(this.#peer)}`;
    return {
      problem: `shows only a proxy's addresses (such as ${example}), so nobody can be blocked by it`,
      cure: this.#untrusted
        ? `Add ${this.#untrusted} to trusted_proxies, so that the forwarded address in the log is believed.`
        : "Make the server log the client's address (nginx: set_real_ip_from; Apache: mod_remoteip), or log X-Forwarded-For after the user agent and put the proxy in trusted_proxies.",
    };
  }
}
