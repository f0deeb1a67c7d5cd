import { connect } from 'node:net';
import { formatPrefix, sizeOf } from '@bad-ips/core/net/prefix';
import { SECOND } from '@bad-ips/core/text/duration';
import type { WhoisRecord } from '../../store/whois-cache.ts';
import { countryCodeOf, firstAsn, isBlockOf, parseRange } from './record.ts';

const MAX_ANSWER = 256 * 1024;
const PLACEHOLDER =
  /NON-RIPE-NCC-MANAGED|IANA-(?:NET)?BL(?:OC)?K|APNIC-STUB|^NetType:.*(?:Allocated|Transferred) to |^source:\s+IANA/im;

/** The only hosts that a referral may lead to, with their query flags. RIPE's leaves out personal data. */
const REGISTRIES: Record<string, string> = {
  'whois.arin.net': 'n + ',
  'whois.ripe.net': '-r ',
  'whois.apnic.net': '',
  'whois.afrinic.net': '',
  'whois.lacnic.net': '',
};

export async function askPort43(server: string, address: string): Promise<string> {
  const [host = '', port = '43'] = server.split(':');
  const socket = connect({ host, port: Number(port), signal: AbortSignal.timeout(10 * SECOND) });
  socket.setEncoding('utf8').write(`${REGISTRIES[host] ?? ''}${address}\r\n`);
  let answer = '';
  for await (const chunk of socket) {
    answer += chunk;
    if (answer.length > MAX_ANSWER) break;
  }
  return answer;
}

export function referralOf(answer: string): string | undefined {
  const referrals = [...answer.matchAll(/^(?:refer|ReferralServer):\s*(?:whois:\/\/)?([\w.-]+)/gim)];
  const transferred = /^descr:\s*Transferred to the (\w+)/im.exec(answer)?.[1];
  const host = (referrals.at(-1)?.[1] ?? `whois.${transferred}.net`).toLowerCase();
  return Object.hasOwn(REGISTRIES, host) ? host : undefined;
}

function fieldIn(objects: string[], key: string): string | undefined {
  return new RegExp(`^(?:${key}):[ \\t]*(\\S.*)$`, 'im').exec(objects.join('\n'))?.[1]?.trim();
}

export function parsePort43(answer: string, address: string): WhoisRecord | undefined {
  const objects = answer.replaceAll('\r', '').split(/\n[ \t]*\n/);
  const networks = objects.flatMap((object, at) => {
    const prefixes = parseRange(fieldIn([object], 'inet6?num|NetRange') ?? 'none');
    const size = prefixes.reduce((sum, prefix) => sum + sizeOf(prefix), 0n);
    return prefixes.length ? [{ object, at, prefixes, size }] : [];
  });
  const [best] = networks
    .filter(({ prefixes }) => isBlockOf(prefixes, address))
    .sort((a, b) => Number(a.size - b.size));
  if (!best || PLACEHOLDER.test(best.object)) return undefined;
  // The network's own object comes first, then its organisation, contacts and routes.
  const own = objects.slice(best.at, networks.find(({ at }) => at > best.at)?.at);
  const name =
    fieldIn(own, 'OrgName|CustName|org-name|owner') ?? fieldIn([best.object], 'descr') ?? fieldIn(own, 'netname');
  return {
    cidrs: best.prefixes.map(formatPrefix),
    organization: name?.slice(0, 200),
    countryCode: countryCodeOf(fieldIn(own, 'country')),
    asn: firstAsn(fieldIn(own, 'OriginAS|aut-num|origin')),
  };
}
