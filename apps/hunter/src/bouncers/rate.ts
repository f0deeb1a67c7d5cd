import { MINUTE } from '@bad-ips/core/text/duration';
import { Refusal } from './refusal.ts';

/** Gives a function that counts one more use by a key, and refuses those past `most` in a minute. */
export function perMinute(most: number, what: string): (bouncer: number) => void {
  const counts = new Map<number, number>();
  let since = performance.now();
  return (bouncer) => {
    if (performance.now() - since > MINUTE) {
      counts.clear();
      since = performance.now();
    }
    const count = (counts.get(bouncer) ?? 0) + 1;
    counts.set(bouncer, count);
    if (count > most) throw new Refusal(429, `a key gets at most ${most} ${what} in a minute`);
  };
}
