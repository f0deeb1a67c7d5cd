import { z } from 'zod';
import { endpoint, hit, keyed, NOTHING_KNOWN, type Source } from '../../outside/source.ts';

const reply = z.object({ data: z.object({ abuseConfidenceScore: z.number(), totalReports: z.number() }) });

export const abuseipdb: Source = {
  ...keyed('abuseipdb'),
  points: 40,
  worthAsking: [0, 70],
  async ask({ ip, config: { ai_analysis }, fetch }) {
    const url = endpoint(ai_analysis.abuseipdb_url, `/check?ipAddress=${encodeURIComponent(ip)}&maxAgeInDays=30`);
    const { data } = reply.parse(await fetch({ url, headers: { key: ai_analysis.abuseipdb_key } }));
    const { abuseConfidenceScore: score, totalReports } = data;
    return score || totalReports ? hit(score, `abuse score ${score}, from ${totalReports} reports`) : NOTHING_KNOWN;
  },
};
