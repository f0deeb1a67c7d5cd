import { OutsideError } from '@bad-ips/core/platform/outside-client';
import { z } from 'zod';
import { type Answer, endpoint, hit, keyed, NOTHING_KNOWN, type Source } from '../../outside/source.ts';

const host = z.object({
  ports: z.array(z.number()),
  tags: z.array(z.string()).default([]),
  vulns: z.array(z.string()).default([]),
});
const TELLING_TAGS = ['c2', 'compromised', 'malware', 'scanner', 'proxy', 'tor'];

/** Shodan has no score of its own. A host that is easy to take over is likelier to have been. */
function judge(body: unknown): Answer {
  if (body === undefined) return NOTHING_KNOWN;
  const { ports, tags, vulns } = host.parse(body);
  const telling = TELLING_TAGS.filter((tag) => tags.includes(tag));
  const facts = [`${ports.length} open ports`, `${vulns.length} known weaknesses`, ...telling];
  return hit(60 * telling.length + Math.min(40, 10 * vulns.length), facts.join(', '));
}

export const shodan: Source = {
  ...keyed('shodan'),
  points: 10,
  interval: 1000,
  worthAsking: [21, 70],
  async ask({ ip, config: { ai_analysis }, fetch }) {
    const url = endpoint(
      ai_analysis.shodan_url,
      `/shodan/host/${ip}?key=${encodeURIComponent(ai_analysis.shodan_key)}`,
    );
    try {
      return judge(await fetch({ url }));
    } catch (error) {
      // A free key is refused some hosts, and still works for others.
      if (!(error instanceof OutsideError && error.message.startsWith('HTTP 403'))) throw error;
      return { status: 'failed', detail: 'HTTP 403: this host needs a paid plan' };
    }
  },
};

export const internetdb: Source = {
  name: 'internetdb',
  kind: 'reputation',
  points: 10,
  interval: 1000,
  perDay: ({ ai_analysis }) => ai_analysis.internetdb_per_day,
  needs: ({ ai_analysis }) => (ai_analysis.internetdb ? undefined : 'internetdb = 1'),
  ask: async ({ ip, config, fetch }) =>
    judge(await fetch({ url: endpoint(config.ai_analysis.internetdb_url, `/${ip}`) })),
};
