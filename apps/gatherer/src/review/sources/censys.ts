import { z } from 'zod';
import { endpoint, hit, keyed, NOTHING_KNOWN, type Source } from './source.ts';

const resource = z.object({
  services: z.array(z.object({ threats: z.array(z.unknown()).nullish() })).nullish(),
  reputation: z.object({ score_level: z.string().optional() }).nullish(),
});
const reply = z.object({ result: z.object({ resource }) });
const LEVELS = new Map(Object.entries({ low_risk: 20, medium_risk: 50, high_risk: 80, malicious: 100 }));

export const censys: Source = {
  ...keyed('censys'),
  points: 15,
  interval: 1000,
  worthAsking: [56, 70],
  async ask({ ip, config: { ai_analysis }, fetch }) {
    const body = await fetch({
      url: endpoint(ai_analysis.censys_url, `/v3/global/asset/host/${ip}`),
      headers: {
        authorization: `Bearer ${ai_analysis.censys_key}`,
        accept: 'application/vnd.censys.api.v3.host.v1+json',
      },
    });
    if (body === undefined) return NOTHING_KNOWN;
    const { services, reputation } = reply.parse(body).result.resource;
    const risk = LEVELS.get(reputation?.score_level ?? '') ?? 0;
    if (!services?.length && !risk) return NOTHING_KNOWN;
    const threats = services?.flatMap((service) => service.threats ?? []).length ?? 0;
    return hit(Math.max(risk, threats ? 80 : 0), `${services?.length ?? 0} services, ${threats} threats, risk ${risk}`);
  },
};
