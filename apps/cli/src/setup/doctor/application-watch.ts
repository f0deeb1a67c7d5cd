import type { Config } from '@bad-ips/core/config/schema';
import type { Finding } from '@bad-ips/core/protocol/finding';
import { TRAIT } from '@bad-ips/core/protocol/traits';
import { DETECTORS } from '@bad-ips/hunter/api/detection';
import { possibleProxies } from '../../scan/proxy-watch.ts';

/** Fewer attempts may be an operator's own trials. */
const LEAST_ATTEMPTS = 5;

/** The web applications among one log's findings that name one proxy on every line, and never a client. */
export function proxiedApplications(config: Config, findings: readonly Finding[]): { problem: string; cure: string }[] {
  const proxies = possibleProxies(config);
  // A web server's error log names the peer even where its access log names the client.
  const servers = DETECTORS.filter(({ access }) => access).map(({ service }) => service);
  const attempts = findings.filter(({ service, traits }) => traits & TRAIT.web && !servers.includes(service));
  return [...new Set(attempts.map(({ service }) => service))].flatMap((service) => {
    const addresses = attempts.filter((each) => each.service === service).map(({ ip }) => ip);
    const [first = ''] = addresses;
    const why = proxies.why(first);
    if (!why || addresses.length < LEAST_ATTEMPTS || addresses.some((each) => each !== first)) return [];
    return {
      problem: `shows only a proxy's address for ${service} (${first}, ${why}), so nobody can be blocked by it`,
      cure: `Tell ${service} to trust the proxy at ${first}, so that it logs the address in X-Forwarded-For.`,
    };
  });
}
