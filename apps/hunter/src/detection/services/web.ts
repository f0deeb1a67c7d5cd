import type { Detector } from '../detector.ts';
import { parseKnownFormat } from '../web/known-formats.ts';

/** An access log from a server that nothing else names. */
export const web: Detector = {
  service: 'web',
  ports: { tcp: [80, 443], udp: [443] },
  programs: ['http'],
  units: [],
  files: [],
  attempts: 'web',
  rules: [],
  access: parseKnownFormat,
};
