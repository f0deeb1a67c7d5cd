import type { RedisAddress } from '../net/endpoint.ts';
import { endpoint, expected } from './fields.ts';

const NETWORK_URL = /^redis(s?)(\+sentinel)?:\/\/(?:([^:@/]*)(?::(.*))?@)?([^@/]+)(?:\/([\w.-]*))?$/;

export function parseRedisUrl(url: string): RedisAddress {
  const socket = /^(?:(?:redis\+)?unix:(?:\/\/)?)?(\/.+)$/.exec(url)?.[1];
  if (socket) return { socket, servers: [] };

  const wrong = (): never => expected('a URL such as redis://192.0.2.1:6379');
  const [, tls, sentinel, username, password, hosts, tail] = NETWORK_URL.exec(url) ?? wrong();
  const servers = (hosts ?? '').split(',').map((host) => {
    const withPort = /:\d+$/.test(host) ? host : `${host}:${sentinel ? 26379 : 6379}`;
    return endpoint('', '').parse(withPort) ?? wrong();
  });
  if (sentinel ? !tail : servers.length > 1 || !/^\d*$/.test(tail ?? '')) wrong();
  return {
    servers,
    ...(tls && { tls: true }),
    ...(tail && (sentinel ? { master: tail } : { db: Number(tail) })),
    ...(username && { username: decodeURIComponent(username) }),
    ...(password && { password: decodeURIComponent(password) }),
  };
}
