import { configuredRedis } from '@bad-ips/core/config/configured-redis';
import type { Config } from '@bad-ips/core/config/schema';
import { memberRedis, parseToken, type Token } from '@bad-ips/core/protocol/token';
import { UserError } from '@bad-ips/core/text/user-error';

/** The configured token, with the Redis that this host should use. Undefined for a hunter that works alone. */
export function tokenOf(config: Config): Token | undefined {
  const { token: text, name } = config.hunter;
  if (!text) return undefined;
  const token = parseToken(text, 'hunter');
  if (name && name !== token.name) throw new UserError(`name is ${name}, but the token was made for ${token.name}`);
  return { ...token, redis: memberRedis(token, configuredRedis(config)) };
}
