import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

/**
 * The fleet's clock. It runs at the real pace and skips ahead in steps, all processes at once. A clock that ran fast
 * throughout would turn each round trip into minutes, and no hunter would believe a reply.
 */
export class Clock {
  #file;
  #seconds = Uint32Array.of(0);

  constructor(sandbox, speed) {
    this.#file = join(sandbox.dir, 'clock');
    writeFileSync(this.#file, this.#seconds);
    /** Puts a process on this clock. */
    this.env = {
      NODE_OPTIONS: `--import=${new URL('preload.js', import.meta.url)}`,
      SOAK_CLOCK: this.#file,
      SOAK_SPEED: `${speed}`,
    };
  }

  now() {
    return Date.now() + this.#seconds[0] * 1000;
  }

  async skipTo(time) {
    this.#seconds[0] += Math.max(0, Math.ceil((time - this.now()) / 1000));
    writeFileSync(this.#file, this.#seconds, { flag: 'r+' });
    // A process looks at the file once a millisecond at most.
    await sleep(3);
  }
}
