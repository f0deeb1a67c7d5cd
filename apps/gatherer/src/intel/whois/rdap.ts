import { formatPrefix } from '@bad-ips/core/net/prefix';
import { z } from 'zod';
import type { WhoisRecord } from '../../store/whois-cache.ts';
import { countryCodeOf, firstAsn, isBlockOf, parseRange } from './record.ts';

const list = <Item extends z.ZodType>(item: Item) => z.array(item).catch([]);
const text = z.string().optional().catch(undefined);
const property = z.tuple([z.string(), z.object({ label: text }).catch({}), z.unknown(), z.unknown()], z.unknown());
const entity = z.object({
  handle: text,
  roles: list(z.string()),
  vcardArray: z
    .tuple([z.unknown(), list(property)])
    .optional()
    .catch(undefined),
});
const network = z.looseObject({
  startAddress: z.string(),
  endAddress: z.string(),
  name: text,
  country: text,
  status: list(z.string()),
  entities: list(entity),
  remarks: list(z.object({ title: text, description: list(z.string()) })),
  cidr0_cidrs: list(z.object({ v4prefix: text, v6prefix: text, length: z.coerce.number() })),
});

function field(owner: z.infer<typeof entity> | undefined, name: string) {
  return owner?.vcardArray?.[1].find(([key]) => key === name);
}

export function parseRdap(body: unknown, address: string): WhoisRecord | undefined {
  const { data } = network.safeParse(body);
  if (!data || data.status.includes('administrative')) return undefined;
  const prefixes = data.cidr0_cidrs.length
    ? data.cidr0_cidrs.flatMap(({ v4prefix, v6prefix, length }) => parseRange(`${v4prefix ?? v6prefix}/${length}`))
    : parseRange(`${data.startAddress} - ${data.endAddress}`);
  if (!isBlockOf(prefixes, address)) return undefined;

  // RIPE gives its maintainers the registrant role too.
  const registrants = data.entities.filter(
    ({ roles, handle }) => roles.includes('registrant') && !/MNT/i.test(handle ?? ''),
  );
  const owner = data.entities.find(({ handle }) => handle?.startsWith('ORG-')) ?? registrants[0];
  const name = field(owner, 'fn')?.[3];
  const remark = data.remarks.find(({ title }) => !title || title === 'description')?.description[0];
  const [, postal, , parts] = field(owner, 'adr') ?? [];
  const lastLine = postal?.label?.split(/\n|\\n/).at(-1) ?? (Array.isArray(parts) ? String(parts.at(-1)) : '');
  return {
    cidrs: prefixes.map(formatPrefix),
    organization: (typeof name === 'string' && name !== owner?.handle ? name : (remark ?? data.name))?.slice(0, 200),
    countryCode: countryCodeOf(data.country ?? lastLine),
    asn: firstAsn(data.arin_originas0_originautnums ?? data.lacnic_originAutnum ?? data.nicbr_autnum),
  };
}
