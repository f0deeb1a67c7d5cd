import { z } from 'zod';
import { endpoint, hit, keyed, NOTHING_KNOWN, type Source } from '../../outside/source.ts';

const reply = z.discriminatedUnion('query_status', [
  z.object({ query_status: z.literal('no_result') }),
  z.object({
    query_status: z.literal('ok'),
    data: z.array(z.object({ ioc: z.string(), confidence_level: z.number() })),
  }),
]);

function hostOf(indicator: string): string | undefined {
  const url = indicator.includes('://') ? indicator : `tcp://${indicator}`;
  return URL.canParse(url) ? new URL(url).hostname.replace(/[[\]]/g, '') : undefined;
}

export const threatfox: Source = {
  ...keyed('threatfox'),
  points: 35,
  async ask({ ip, config: { ai_analysis }, fetch }) {
    const body = await fetch({
      url: endpoint(ai_analysis.threatfox_url, '/'),
      headers: { 'auth-key': ai_analysis.threatfox_key },
      json: { query: 'search_ioc', search_term: ip },
    });
    const found = reply.parse(body);
    // The search is by wildcard, so it also finds longer addresses.
    const rows = found.query_status === 'ok' ? found.data.filter(({ ioc }) => hostOf(ioc) === ip) : [];
    if (rows.length === 0) return NOTHING_KNOWN;
    return hit(Math.max(...rows.map((row) => row.confidence_level)), `${rows.length} malware indicators`);
  },
};
