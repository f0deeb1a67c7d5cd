import type { Detector } from '../detector.ts';

export const bind: Detector = {
  service: 'bind',
  ports: { tcp: [53], udp: [53] },
  programs: ['named'],
  units: ['named', 'bind9'],
  images: ['bind9'],
  files: ['/var/log/named/*.log'],
  signature: /([a-z-]+: ){0,2}client (@0x[\da-f]+ )?[\da-f:.]+#\d/,
  prefix: /([a-z-]+: ){0,2}client (@0x[\da-f]+ )?<IP>#\d+(\/key \S+)?( \(\S*\))?: (view [^:]+: )?/,
  rules: [
    // A full transfer runs over TCP only, so its source is real. A secondary that was left off the list keeps asking.
    { name: 'zone-transfer', traits: ['refusal'], kind: 'probe', patterns: [/zone transfer '\S*\/AXFR\/\w+' denied$/] },
    {
      name: 'denied',
      kind: 'probe',
      forgeable: true,
      patterns: [
        /(query|query \(cache\)|update|update forwarding|zone transfer) '\S*' denied/,
        /bad zone transfer request: /,
        /query failed \(REFUSED\) /,
        /rate limit (drop|slip) /,
      ],
    },
  ],
};
