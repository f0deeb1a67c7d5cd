import { createPrivateKey, createPublicKey, generateKeyPairSync, type KeyObject, sign, verify } from 'node:crypto';

/** The version of the envelope and of what it carries. Added fields and kinds need no new one: readers skip them. */
const MESSAGE_VERSION = '1';

/** Signed along with the body, so that a message of one kind cannot pass as another. */
export type Purpose = 'batch' | 'reply' | 'feed' | 'job' | 'result';

/** Ed25519, each half in base64url. */
export interface KeyPair {
  publicKey: string;
  secretKey: string;
}

export function generateKeys(): KeyPair {
  const { x = '', d = '' } = generateKeyPairSync('ed25519').privateKey.export({ format: 'jwk' });
  return { publicKey: x, secretKey: d };
}

export function signingKey({ publicKey, secretKey }: KeyPair): KeyObject {
  return createPrivateKey({ format: 'jwk', key: { kty: 'OKP', crv: 'Ed25519', x: publicKey, d: secretKey } });
}

export function verifyingKey(publicKey: string): KeyObject {
  return createPublicKey({ format: 'jwk', key: { kty: 'OKP', crv: 'Ed25519', x: publicKey } });
}

function signedBytes(purpose: Purpose, json: string): Buffer {
  return Buffer.from(`bad_ips ${MESSAGE_VERSION} ${purpose}\n${json}`);
}

/** `VERSION.SIGNATURE.JSON`. */
export function seal(key: KeyObject, purpose: Purpose, body: unknown): string {
  const json = JSON.stringify(body);
  return `${MESSAGE_VERSION}.${sign(null, signedBytes(purpose, json), key).toString('base64url')}.${json}`;
}

/** The body, or undefined unless `key` signed it for this purpose. */
export function unseal(key: KeyObject, purpose: Purpose, message: unknown): unknown {
  if (typeof message !== 'string') return undefined;
  const [head, version, signature = ''] = /^(\d+)\.([\w-]{86})\./.exec(message) ?? [''];
  if (version !== MESSAGE_VERSION) return undefined;
  const json = message.slice(head.length);
  if (!verify(null, signedBytes(purpose, json), key, Buffer.from(signature, 'base64url'))) return undefined;
  try {
    return JSON.parse(json);
  } catch {
    return undefined;
  }
}
