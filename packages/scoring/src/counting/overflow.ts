const BUCKETS = 200_000;
const WAYS = 16;
const SECONDS = 2 ** 28;

function randomSeed(): number {
  return crypto.getRandomValues(new Int32Array(1))[0] ?? 0;
}

function hash(key: string, seed: number): number {
  let value = seed;
  for (let i = 0; i < key.length; i++) {
    value = Math.imul(value ^ key.charCodeAt(i), 0x5bd1e995);
    value ^= value >>> 15;
  }
  return value >>> 0;
}

/**
 * Remembers a weight and a time for three million keys in 26 MB, for floods that a Map cannot hold. A full bucket
 * forgets its oldest. The seeds are secret, so nobody can aim at another's bucket.
 */
export class Overflow {
  /** Pairs: the key's fingerprint, then 28 bits of seconds and 4 of weight. */
  readonly #words = new Uint32Array(BUCKETS * WAYS * 2);
  readonly #bucketSeed = randomSeed();
  readonly #printSeed = randomSeed();

  put(key: string, weight: number, at: number): void {
    const first = this.#bucketOf(key);
    let chosen = first;
    for (let i = first; i < first + WAYS * 2 && this.#words[chosen + 1] !== 0; i += 2) {
      if ((this.#words[i + 1] ?? 0) < (this.#words[chosen + 1] ?? 0)) chosen = i;
    }
    this.#words[chosen] = hash(key, this.#printSeed);
    this.#words[chosen + 1] = (Math.floor(at / 1000) % SECONDS) * 16 + Math.min(Math.ceil(weight), 15);
  }

  /** Removes and returns what was put for `key`, at a time within years of `now`. */
  take(key: string, now: number): { weight: number; at: number } | undefined {
    const first = this.#bucketOf(key);
    const print = hash(key, this.#printSeed);
    for (let i = first; i < first + WAYS * 2; i += 2) {
      const word = this.#words[i + 1] ?? 0;
      if (this.#words[i] !== print || word === 0) continue;
      this.#words[i + 1] = 0;
      const seconds = word >>> 4;
      return { weight: word & 15, at: (seconds + Math.round((now / 1000 - seconds) / SECONDS) * SECONDS) * 1000 };
    }
    return undefined;
  }

  #bucketOf(key: string): number {
    return (hash(key, this.#bucketSeed) % BUCKETS) * WAYS * 2;
  }
}
