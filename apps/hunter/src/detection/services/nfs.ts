import type { Detector } from '../detector.ts';

/** mountd answers over UDP too, and does not log which it was. */
export const nfs: Detector = {
  service: 'nfs',
  ports: { tcp: [2049, 20048], udp: [2049, 20048] },
  programs: ['rpc.mountd', 'mountd'],
  units: ['nfs-mountd'],
  images: ['nfs-server'],
  files: [],
  rules: [
    {
      name: 'refused',
      kind: 'failure',
      forgeable: true,
      patterns: [
        /refused (un)?mount request from <IP> for /,
        /(mount|umount|export) request from unknown host <IP>( |$)/,
      ],
    },
    { name: 'mounted', kind: 'success', forgeable: true, patterns: [/authenticated mount request from <IP>:\d+ for /] },
  ],
};
