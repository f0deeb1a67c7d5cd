import { canonicalAddress, formatIpv4, parseIpv4 } from '@bad-ips/core/net/address';

const SLOTS = 4096;
const values = new Float64Array(SLOTS).fill(-1);
const texts = new Array<string>(SLOTS).fill('');

/** The canonical address. Recent ones are shared, so that maps find them without hashing them again. */
export function readAddress(text: string): string | undefined {
  const value = parseIpv4(text);
  if (value < 0) return text.includes(':') ? canonicalAddress(text) : undefined;
  const slot = Math.imul(value, 0x9e3779b1) >>> 20;
  if (values[slot] !== value) {
    values[slot] = value;
    texts[slot] = text.length < 13 ? text : formatIpv4(value);
  }
  return texts[slot];
}
