/** Each list's description of one AS. */
export interface Listing {
  spamhaus?: string;
  brianhama?: string;
  lethal?: string;
}

export interface BadAsn {
  status: 'malicious' | 'potentially_legitimate' | 'unlisted';
  asn: string;
  risk_score?: number;
  source?: string;
  details: string;
  legitimate_but_abused?: boolean;
  asn_org_name?: string;
}

const PROVIDER =
  /\b(amazon|aws|google|microsoft|azure|digitalocean|ovh|hetzner|linode|vultr|cloudflare|oracle|ibm|alibaba|tencent|rackspace|contabo|scaleway)\b/i;
const RISKY_COUNTRY = /, (RU|CN|UA|IR|KP|MD|SC|BY|PK|BD|VN|BG|RO|IN|HK|TR|ID|LT|AL|EE)\)/;

export function unlistedAsn(asn: number, details = `ASN ${asn} is not listed in bad ASN databases`): BadAsn {
  return { status: 'unlisted', asn: String(asn), details };
}

export function scoreBadAsn(asn: number, { spamhaus, brianhama, lethal }: Listing, name?: string): BadAsn {
  const parts = [
    spamhaus !== undefined && `Spamhaus ASNDROP (${spamhaus})`,
    brianhama !== undefined && `Brianhama Bad ASN List (${brianhama})`,
    lethal !== undefined && `LETHAL-FORENSICS ASN Blacklist (${lethal})`,
  ].filter(Boolean);
  if (parts.length === 0) return unlistedAsn(asn);
  const source = parts.join(' + ');
  const alone = spamhaus !== undefined ? 10 : lethal !== undefined ? 8 : 0;
  // An AS chooses its own name, so a famous one does not outweigh Spamhaus.
  const provider = spamhaus === undefined && PROVIDER.test(source);
  const score =
    50 + (parts.length > 1 ? parts.length * 10 : alone) - (provider ? 30 : 0) + (RISKY_COUNTRY.test(source) ? 10 : 0);
  const caveat = provider ? ' BUT this appears to be a legitimate cloud/hosting provider that can be abused' : '';
  return {
    status: provider ? 'potentially_legitimate' : 'malicious',
    asn: String(asn),
    risk_score: score,
    source,
    details: `ASN ${asn} is listed in bad ASN databases${caveat}. Risk Score: ${score}/100. Source: ${source}`,
    legitimate_but_abused: provider,
    asn_org_name: name,
  };
}
