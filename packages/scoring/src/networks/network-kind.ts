/** Hosting is judged as a whole; consumer (carriers too) and cloud by prefix; unknown by what it does. */
export type NetworkKind = 'hosting' | 'cloud' | 'consumer' | 'unknown';

/** Amazon, Google, Microsoft, Oracle, IBM, Alibaba, Tencent and Huawei. */
const CLOUDS = new Set([
  16509, 14618, 8987, 7224, 15169, 396982, 19527, 394089, 8075, 8068, 8069, 8070, 31898, 36351, 45102, 37963, 134963,
  45090, 132203, 55990, 136907,
]);
/** Apple, Cloudflare, Akamai, Fastly, Zscaler, Meta and Starlink: many people's traffic leaves through these. */
const RELAYS = new Set([714, 6185, 13335, 209242, 20940, 16625, 36183, 54113, 22616, 53813, 62044, 32934, 14593]);
/** Large hosting firms whose names do not say so. */
const HOSTING_ASNS = new Set([
  63949, 20473, 9009, 212238, 60068, 8560, 21859, 46606, 13768, 54600, 29802, 35916, 62904, 25820, 32475, 7684, 9370,
  9371, 55286, 31034, 37518, 150436, 398781, 139341, 132839, 134548, 25369, 36666, 29838, 62240, 8100, 40676, 53667,
]);
const HOSTING_NAME =
  /host|server|cloud|\bvps|\bvds|dedicated|\bcolo(?:\b|c)|data ?cent|rackspace|hetzner|\bovh|digitalocean|contabo|leaseweb|scaleway|godaddy|selectel|netcup/i;
const CONSUMER_NAME =
  /tele[ckf]|telephon|mobil|cellular|wireless|broadband|cable|kabel|fib(?:er|re|ra)\b|\b[ax]?dsl|\bisp\b|provedor|vodafone|\borange\b|unicom|chinanet|universi|college|school/i;
/** Few but access providers, governments and the largest firms hold this many addresses. */
const CONSUMER_SIZE = 2 ** 19;
/** Nothing larger is ever blocked as a whole. */
const LARGEST_HOSTING = 2 ** 23;

export interface NetworkFacts {
  asn: number;
  name?: string;
  /** bgp.tools' class. */
  class?: string;
  /** IPv4 addresses announced. */
  size: number;
}

/** Most ASes have no class, and offline none has, so name and size decide the rest. */
export function kindOfNetwork({ asn, name = '', class: asClass, size }: NetworkFacts): NetworkKind {
  if (CLOUDS.has(asn)) return 'cloud';
  if (RELAYS.has(asn) || asClass === 'Eyeball' || asClass === 'Carrier' || asClass === 'T1') return 'consumer';
  const consumerName = CONSUMER_NAME.test(name);
  if (asClass === 'Content' || HOSTING_ASNS.has(asn) || (HOSTING_NAME.test(name) && !consumerName))
    return size > LARGEST_HOSTING ? 'cloud' : 'hosting';
  return consumerName || size >= CONSUMER_SIZE ? 'consumer' : 'unknown';
}

/** `suspicion` is the sum of the bad-ASN and classification scores. Consumer networks are on the bad lists too. */
export function thresholdFor(base: number, kind: NetworkKind, suspicion: number): number {
  return kind === 'consumer' ? base * 2 : Math.round(base * Math.max(0.7, 1 - suspicion / 400));
}
