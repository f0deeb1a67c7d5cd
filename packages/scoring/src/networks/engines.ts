export interface Engine {
  /** Also the key of its published ranges in the feed. */
  name: string;
  agent: RegExp;
  /** Where its addresses' reverse DNS ends. */
  domains: RegExp;
  /** The owner's ASes. A claim from there is believed until it can be checked. */
  asns: readonly number[];
}

export const ENGINES: readonly Engine[] = [
  {
    name: 'Googlebot',
    agent: /googlebot|adsbot-google|mediapartners-google|googleother|google-inspectiontool/i,
    // The rest of google.com carries traffic that anyone can trigger.
    domains: /\.googlebot\.com$|^rate-limited-proxy-[\w-]+\.google\.com$/i,
    asns: [15169],
  },
  { name: 'Bingbot', agent: /bingbot|msnbot|adidxbot|bingpreview/i, domains: /\.search\.msn\.com$/i, asns: [8075] },
  { name: 'Applebot', agent: /applebot/i, domains: /\.applebot\.apple\.com$/i, asns: [714, 6185] },
];

export function engineClaimedBy(agent: string): Engine | undefined {
  return ENGINES.find((engine) => engine.agent.test(agent));
}
