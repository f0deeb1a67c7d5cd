import type { Detector } from '../detector.ts';

export const openvpn: Detector = {
  service: 'openvpn',
  ports: { tcp: [1194], udp: [1194] },
  traits: ['retries'],
  programs: ['openvpn', 'ovpn'],
  tags: ['ovpn-server'],
  units: ['openvpn', 'openvpn@server', 'openvpn-server@server'],
  images: ['openvpn'],
  files: ['/var/log/openvpn/openvpn.log', '/var/log/openvpn.log'],
  prefix: /(us=\d+ )?(Connection Attempt )?(([\w.@-]+\/)?((udp|tcp)[46]?(-server)?:)?\[?<IP>\]?:\d+ )?/,
  rules: [
    {
      // The server's revocation list, a clock or a date is at fault, and nothing was guessed.
      name: 'out-of-date',
      kind: 'context',
      patterns: [
        /VERIFY ERROR: (CRL not loaded|depth=\d+, error=(CRL |unable to get certificate CRL|format error in CRL|certificate (has expired|is not yet valid)))/,
      ],
    },
    {
      name: 'auth-unavailable',
      kind: 'context',
      excuses: ['verdict'],
      patterns: [
        /WARNING: Failed running command \(--auth-user-pass-verify\): (could not execute|external program (fork failed|exited with error status: 12[67]))/,
      ],
    },
    // These come after a TLS exchange, which a forged source cannot complete.
    {
      name: 'failed-auth',
      kind: 'failure',
      stage: 'verdict',
      patterns: [/TLS Auth Error: Auth Username\/Password verification failed/, /VERIFY ERROR: /],
    },
    {
      // It is logged after a wrong password too, so it proves no login.
      name: 'session',
      kind: 'context',
      patterns: [/\[[^\]]*\] Peer Connection Initiated with /, /(TLS: Initial packet from|Initialization Sequence)/],
    },
    {
      name: 'login',
      kind: 'success',
      patterns: [/TLS: Username\/Password authentication succeeded for username '<USER>'/, /MULTI_sva: pool returned /],
    },
    {
      name: 'bad-handshake',
      kind: 'probe',
      forgeable: true,
      patterns: [
        /TLS Error: (cannot locate HMAC in incoming packet|incoming packet authentication failed|tls-crypt unwrapping failed|Unroutable control packet received) from \[AF_INET6?\]<IP>:\d+/,
        /TLS Error: TLS handshake failed/,
      ],
    },
    {
      name: 'bad-packet',
      traits: ['retries', 'inducible'],
      kind: 'probe',
      patterns: [/WARNING: Bad encapsulated packet length from peer /],
    },
  ],
};
