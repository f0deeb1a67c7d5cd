import { hash } from 'node:crypto';

/** Many small puzzles take an even time, where one large one would not. Together they are 16 bits of work. */
export const PUZZLES = 16;
export const BITS = 12;

/** Each nonce must make SHA-256 of the ticket's id, the puzzle's number and itself start with `BITS` zero bits. */
export function isSolved(id: string, nonces: readonly number[]): boolean {
  const message = Buffer.alloc(20, id, 'latin1');
  const holds = (nonce: number, puzzle: number): boolean => {
    message.writeUInt32BE(puzzle, 12);
    message.writeUInt32BE(nonce, 16);
    return hash('sha256', message, 'buffer').readUInt32BE() >>> (32 - BITS) === 0;
  };
  return nonces.length === PUZZLES && nonces.every(holds);
}

/**
 * The browser runs this function's source, so it uses nothing outside itself. It has a SHA-256 of its own, for one
 * block, since browsers offer theirs only on HTTPS.
 */
export function solve(id: string, puzzle: number, bits: number): number {
  const primes: number[] = [];
  for (let n = 2; primes.length < 64; n++) if (primes.every((prime) => n % prime)) primes.push(n);
  const rounds = Int32Array.from(primes, (prime) => (Math.cbrt(prime) % 1) * 2 ** 32);
  const start = Int32Array.from(primes, (prime) => (Math.sqrt(prime) % 1) * 2 ** 32);
  const words = new Int32Array(64);
  const at = (array: Int32Array, index: number): number => array[index] as number;
  const turn = (word: number, by: number): number => (word >>> by) | (word << (32 - by));
  for (let i = 0; i < 12; i++) words[i >> 2] = (at(words, i >> 2) << 8) | id.charCodeAt(i);
  words[3] = puzzle;
  words[5] = 1 << 31;
  words[15] = 160;
  for (let nonce = 0; ; nonce++) {
    words[4] = nonce;
    let a = at(start, 0);
    let b = at(start, 1);
    let c = at(start, 2);
    let d = at(start, 3);
    let e = at(start, 4);
    let f = at(start, 5);
    let g = at(start, 6);
    let h = at(start, 7);
    for (let i = 0; i < 64; i++) {
      if (i >= 16) {
        const x = at(words, i - 15);
        const y = at(words, i - 2);
        const mixed = (turn(x, 7) ^ turn(x, 18) ^ (x >>> 3)) + (turn(y, 17) ^ turn(y, 19) ^ (y >>> 10));
        words[i] = at(words, i - 16) + at(words, i - 7) + mixed;
      }
      const first = h + (turn(e, 6) ^ turn(e, 11) ^ turn(e, 25)) + ((e & f) ^ (~e & g)) + at(rounds, i) + at(words, i);
      const second = (turn(a, 2) ^ turn(a, 13) ^ turn(a, 22)) + ((a & b) ^ (a & c) ^ (b & c));
      h = g;
      g = f;
      f = e;
      e = (d + first) | 0;
      d = c;
      c = b;
      b = a;
      a = (first + second) | 0;
    }
    if ((a + at(start, 0)) >>> (32 - bits) === 0) return nonce;
  }
}
