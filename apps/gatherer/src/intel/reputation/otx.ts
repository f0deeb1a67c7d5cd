import { z } from 'zod';
import { endpoint, hit, keyed, NOTHING_KNOWN, type Source } from '../../outside/source.ts';

const reply = z.object({ pulse_info: z.object({ count: z.number() }), validation: z.array(z.unknown()).nullish() });

export const otx: Source = {
  ...keyed('otx'),
  points: 15,
  async ask({ ip, config: { ai_analysis }, fetch }) {
    const url = endpoint(ai_analysis.otx_url, `/indicators/${ip.includes(':') ? 'IPv6' : 'IPv4'}/${ip}/general`);
    const { pulse_info, validation } = reply.parse(
      await fetch({ url, headers: { 'x-otx-api-key': ai_analysis.otx_key } }),
    );
    if (validation?.length) return hit(0, "on OTX's allow list");
    return pulse_info.count ? hit(pulse_info.count * 15, `named in ${pulse_info.count} pulses`) : NOTHING_KNOWN;
  },
};
