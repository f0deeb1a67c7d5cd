export interface Endpoint {
  host: string;
  port: number;
}

export function formatEndpoint({ host, port }: Endpoint): string {
  return `${host.includes(':') ? `[${host}]` : host}:${port}`;
}

/** Where Redis is and how to log in. Exactly one of `socket` and `servers` is filled. */
export interface RedisAddress {
  socket?: string;
  /** One server, or the sentinels when `master` is set. */
  servers: Endpoint[];
  master?: string;
  tls?: boolean;
  /** A PEM certificate to trust. */
  ca?: string;
  db?: number;
  username?: string;
  password?: string;
}
