import type { Access } from '../detector.ts';
import { present } from './formats.ts';

/** nginx escapes quotes and allows no space in a host, so the address follows the second quote. */
const LINE = new RegExp(
  String.raw`(\[\d\d/\w{3}/[\d:]{13} [+-]\d{4}\] )?(?:[A-Z-]{1,12} [\d, :-]{1,200} )?(\d{3}) - ([A-Z_-]+) https? [^ "]* "([^"]*)" ` +
    String.raw`\[Client ([\da-fA-F:.]+)\] \[Length (\d+)\] \[Gzip [\d.-]+\] (?:\[Sent-to [^"]*\] )?"([^"]*)" "([^"]*)"`,
  'y',
);

/** Both formats of Nginx Proxy Manager. The stamp may already have been taken for a header. */
export function parseProxyManager(text: string, start: number): Access | undefined {
  LINE.lastIndex = start;
  const match = LINE.exec(text);
  if (!match) return undefined;
  const [, stamp, status, method, target, peer = '', size, agent, referrer] = match;
  const url = present(target);
  return {
    peer,
    forwardedFor: '',
    stampAt: stamp ? start + 1 : -1,
    method: url === '' ? '' : present(method),
    url,
    status: Number(status),
    size: Number(size),
    bare: false,
    user: '',
    referrer: present(referrer),
    agent: present(agent),
  };
}
