import { z } from 'zod';
import { endpoint, hit, keyed, NOTHING_KNOWN, type Source } from '../../outside/source.ts';

const resource = z.object({
  services: z.array(z.object({ protocol: z.string().nullish(), threats: z.array(z.unknown()).nullish() })).nullish(),
  reputation: z.object({ score_level: z.string().optional() }).nullish(),
});
const reply = z.object({ result: z.object({ resource }) });
const LEVELS = new Map(Object.entries({ low_risk: 20, medium_risk: 50, high_risk: 80, malicious: 100 }));
/** All that a free key tells is what listens. These mark a relay, or a device that is easy to take over. */
const TELLING_PROTOCOLS = ['RDP', 'SMB', 'SOCKS', 'TELNET', 'VNC'];

export const censys: Source = {
  ...keyed('censys'),
  points: 15,
  interval: 1000,
  worthAsking: [56, 70],
  async ask({ ip, config: { ai_analysis }, fetch }) {
    const organization = ai_analysis.censys_organization_id;
    const query = organization && `?organization_id=${encodeURIComponent(organization)}`;
    const body = await fetch({
      url: endpoint(ai_analysis.censys_url, `/v3/global/asset/host/${ip}${query}`),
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
    const exposed = TELLING_PROTOCOLS.filter((name) => services?.some(({ protocol }) => protocol === name));
    const facts = [
      `${services?.length ?? 0} services`,
      exposed.length > 0 && `exposes ${exposed.join(' and ')}`,
      threats > 0 && `${threats} threats`,
      risk > 0 && `risk ${risk}`,
    ];
    return hit(Math.max(risk, threats ? 80 : 0, Math.min(40, 20 * exposed.length)), facts.filter(Boolean).join(', '));
  },
};
