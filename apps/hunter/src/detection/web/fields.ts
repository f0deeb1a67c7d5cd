import { withoutPort } from '@bad-ips/core/net/forwarded';
import type { Clock } from '../../sources/lines/clock.ts';
import type { Access } from '../detector.ts';
import { present, splitRequest } from './formats.ts';

/** `request` is the whole request line, and `path` a URL without its `query`. */
export type Role =
  | 'peer'
  | 'forwardedFor'
  | 'time'
  | 'request'
  | 'method'
  | 'url'
  | 'hostAndUrl'
  | 'path'
  | 'query'
  | 'status'
  | 'size'
  | 'user'
  | 'referrer'
  | 'agent';

/** What a line of a format that the operator designed says. */
export type Fields = Partial<Record<Role, string>>;

function timeOf(stamp: string, clock: Clock): number | undefined {
  // Unix time, in seconds or any thousandth part of them.
  if (/^\d{10}(?:\d{3}){0,3}$/.test(stamp)) return Number(stamp.padEnd(13, '0').slice(0, 13));
  return clock.read(stamp, stamp.startsWith('[') ? 1 : 0);
}

function requestOf({ request, method, url, hostAndUrl, path, query }: Fields): [method: string, url: string] {
  if (request !== undefined && (method === undefined || request.includes(' '))) return splitRequest(present(request));
  const search = present(query).replace(/^(?=[^?])/, '?');
  const target = present(url ?? hostAndUrl?.replace(/^[^/]*/, '') ?? path ?? request);
  return target === '' ? ['', ''] : [present(method), target.includes('?') ? target : target + search];
}

export function accessOf(fields: Fields, clock: Clock): Access {
  const [method, url] = requestOf(fields);
  return {
    peer: withoutPort(fields.peer ?? ''),
    forwardedFor: present(fields.forwardedFor),
    stampAt: -1,
    time: fields.time ? timeOf(fields.time, clock) : undefined,
    method,
    url,
    status: Number(fields.status) || 0,
    size: Number(fields.size) || 0,
    // A header that is not logged must not count as one that the client left out.
    bare: fields.referrer === undefined || fields.agent === undefined,
    user: present(fields.user),
    referrer: present(fields.referrer),
    agent: present(fields.agent),
  };
}
