// Reads messages as the release does, by none of today's code.
import { createPublicKey, verify } from 'node:crypto';

const ENVELOPE = /^1\.([\w-]{86})\.(.*)$/s;

export const bodyOf = (message) => JSON.parse(ENVELOPE.exec(message)[2]);

/** The body of a message that `publicKey` signed for this purpose. */
export function openSigned(publicKey, purpose, message) {
  const [, signature, json] = ENVELOPE.exec(message);
  const key = createPublicKey({ format: 'jwk', key: { kty: 'OKP', crv: 'Ed25519', x: publicKey } });
  if (!verify(null, Buffer.from(`bad_ips 1 ${purpose}\n${json}`), key, Buffer.from(signature, 'base64url'))) {
    throw new Error(`the release would refuse the signature of ${message}`);
  }
  return JSON.parse(json);
}

export async function streamOf(redis, key) {
  return (await redis.xrange(key, '-', '+')).map(([, [, message]]) => message);
}
