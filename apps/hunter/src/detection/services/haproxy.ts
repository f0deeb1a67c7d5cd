import type { Detector } from '../detector.ts';
import { splitRequest } from '../web/formats.ts';

/** `option httplog`. HAProxy escapes quotes in captured headers, so the first one starts the request. */
const HTTP_LOG = /([\da-f:.]+):\d+ \[[^\]]+\] \S+ \S+ [-\d/+]+ (-?\d+) \+?(\d+) [^"]*"([^"]*)/y;

export const haproxy: Detector = {
  service: 'haproxy',
  ports: { tcp: [80, 443], udp: [443] },
  traits: ['web'],
  programs: ['haproxy'],
  units: ['haproxy'],
  images: ['haproxy'],
  files: ['/var/log/haproxy.log'],
  attempts: 'web',
  signature: /[\da-f:.]+:\d+ \[\d\d\/\w{3}\/[\d:.]+\] /,
  rules: [
    {
      // The line cannot tell a wrong password from the challenge that every visitor gets first.
      name: 'auth-refused',
      traits: ['web', 'refusal', 'inducible'],
      kind: 'failure',
      bursts: true,
      patterns: [/<IP>:\d+ \[[^\]]+\] \S+ \S+\/<NOSRV> [-\d/+]+ 401 /],
    },
    {
      name: 'bad-tls',
      kind: 'probe',
      weight: 0,
      patterns: [/<IP>:\d+ \[[^\]]+\] \S+: SSL handshake failure/],
    },
  ],
  access(text, start) {
    HTTP_LOG.lastIndex = start;
    const [all, peer = '', status, size, line = ''] = HTTP_LOG.exec(text) ?? [];
    if (!all || (status === '401' && /^\S+ \S+ \S+ \S+\/<NOSRV> /.test(all))) return undefined;
    // Without the P of a proxy's refusal, the client only connected and left.
    const idle = line === '<BADREQ>' && !all.includes(' PR--');
    const [method, target] = splitRequest(idle ? '' : line);
    // HTTP/2 requests are logged with their scheme and host.
    const url = line.endsWith('HTTP/2.0') ? target.replace(/^https?:\/\/[^/]*/, '') : target;
    const stampAt = text.indexOf('[', start) + 1;
    return {
      peer,
      forwardedFor: '',
      stampAt,
      method,
      url,
      status: idle ? 408 : Number(status),
      size: Number(size),
      bare: true,
      user: '',
      referrer: '',
      agent: '',
    };
  },
};
