import { withoutPort } from '@bad-ips/core/net/forwarded';
import type { Detector } from '../detector.ts';
import { jsonWith, textOf } from '../web/formats.ts';

type Fields = Record<string, unknown>;

/** Caddy hides credentials and names only users whom it let in, so a refused password shows as the header alone. */
const UNNAMED = '(hidden)';

export const caddy: Detector = {
  service: 'caddy',
  ports: { tcp: [80, 443], udp: [443] },
  programs: ['caddy'],
  units: ['caddy'],
  images: ['caddy', 'caddy-docker-proxy'],
  files: ['/var/log/caddy/*.log', '/var/log/caddy/*.json'],
  attempts: 'web',
  signature: /\{"level":"\w+","ts":/,
  rules: [],
  access(text, start) {
    const fields = jsonWith('http.log.access', text, start);
    if (!fields || !textOf(fields.logger).startsWith('http.log.access')) return undefined;
    const request = (fields.request ?? {}) as Fields;
    const headers = (request.headers ?? {}) as Fields;
    const asksBasic = /^basic/i.test(textOf(((fields.resp_headers ?? {}) as Fields)['Www-Authenticate']));
    const refused = fields.status === 401 && asksBasic && 'Authorization' in Object(headers);
    return {
      peer: textOf(request.remote_ip) || withoutPort(textOf(request.remote_addr)),
      forwardedFor: textOf(headers['X-Forwarded-For']),
      stampAt: -1,
      time: (typeof fields.ts === 'number' ? Math.round(fields.ts * 1000) : Date.parse(textOf(fields.ts))) || undefined,
      method: textOf(request.method),
      url: textOf(request.uri),
      status: Number(fields.status) || 0,
      size: Number(fields.size) || 0,
      bare: false,
      user: textOf(fields.user_id) || (refused ? UNNAMED : ''),
      checksUser: true,
      referrer: textOf(headers.Referer),
      agent: textOf(headers['User-Agent']),
    };
  },
};
