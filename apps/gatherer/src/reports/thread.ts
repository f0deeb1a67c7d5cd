import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import type { Config } from '@bad-ips/core/config/schema';
import type { Service } from '@bad-ips/core/platform/service';
import type { Tasks } from './tasks.ts';

type Result<Name extends keyof Tasks> = Awaited<ReturnType<Tasks[Name]>>;

/** Runs queries one at a time on a thread with its own connection, so that none can hold up the feed. */
export class ReportThread implements Service {
  readonly #config: Config;
  readonly #main: URL;
  #worker: Worker | undefined;
  #last: Promise<unknown> = Promise.resolve();
  /** Tasks that have not begun. Whoever asks for the same again shares the answer, which is no staler for it. */
  readonly #queued = new Map<string, Promise<unknown>>();
  #stopped = false;

  /** `main` is the module that opens the gatherer on the thread, and answers the tasks. */
  constructor(config: Config, main: URL) {
    this.#main = main;
    // Compiled patterns cannot cross to a thread, and no report needs them.
    this.#config = { ...config, detector: new Map(), rule: new Map() };
  }

  run<Name extends keyof Tasks>(name: Name, input: Parameters<Tasks[Name]>[1]): Promise<Result<Name>> {
    const key = JSON.stringify([name, input]);
    const same = this.#queued.get(key);
    if (same !== undefined) return same as Promise<Result<Name>>;
    const result = this.#last.then(async () => {
      this.#queued.delete(key);
      if (this.#stopped) throw new Error('the gatherer is stopping');
      this.#worker ??= new Worker(this.#main, { workerData: this.#config }).on('error', () => {
        this.#worker = undefined;
      });
      this.#worker.postMessage({ name, input });
      const [reply] = await once(this.#worker, 'message');
      if (reply.error) throw new Error(reply.error);
      return reply.value;
    });
    this.#queued.set(key, result);
    this.#last = result.catch(() => {});
    return result;
  }

  /** Lets the task under way finish: ending a thread inside SQLite's native code can abort the process. */
  async stop(): Promise<void> {
    this.#stopped = true;
    await this.#last;
    if (!this.#worker) return;
    this.#worker.postMessage(null);
    await once(this.#worker, 'exit');
  }
}
