import { withoutPort } from '@bad-ips/core/net/forwarded';
import type { Detector } from '../detector.ts';
import { jsonWith, parseCombined, textOf } from '../web/formats.ts';

export const traefik: Detector = {
  service: 'traefik',
  ports: { tcp: [80, 443], udp: [443] },
  programs: ['traefik'],
  units: ['traefik'],
  images: ['traefik'],
  files: ['/var/log/traefik/*.log'],
  attempts: 'web',
  rules: [],
  access(text, start) {
    const fields = jsonWith('"DownstreamStatus"', text, start);
    if (!fields) {
      const access = parseCombined(text, start);
      // Traefik drops headers unless it is told to keep them. Its lines end with the time taken.
      if (access?.agent === '' && text.endsWith('ms')) access.bare = true;
      return access;
    }
    return {
      // ClientHost repeats X-Forwarded-For when the request has one; ClientAddr is the socket's peer.
      peer: withoutPort(textOf(fields.ClientAddr)) || textOf(fields.ClientHost),
      forwardedFor: textOf(fields['request_X-Forwarded-For']) || textOf(fields.ClientHost),
      stampAt: -1,
      time: Date.parse(textOf(fields.StartUTC) || textOf(fields.time)) || undefined,
      method: textOf(fields.RequestMethod),
      url: textOf(fields.RequestPath),
      status: Number(fields.DownstreamStatus) || 0,
      size: Number(fields.DownstreamContentSize) || 0,
      bare: !('request_User-Agent' in fields),
      user: textOf(fields.ClientUsername),
      referrer: textOf(fields.request_Referer),
      agent: textOf(fields['request_User-Agent']),
    };
  },
};
