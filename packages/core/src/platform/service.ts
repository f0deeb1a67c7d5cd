import { describeError } from '../text/user-error.ts';
import type { Log } from './log.ts';

/** A running part of a daemon. Once `stop` has returned, it holds no timer, socket or child process. */
export interface Service {
  stop(): void | Promise<void>;
}

/** Stops its parts in the reverse of the order in which they were started. */
export class ServiceGroup implements Service {
  readonly #parts: Service[] = [];

  add<Part extends Service>(part: Part): Part {
    this.#parts.push(part);
    return part;
  }

  async stop(): Promise<void> {
    const part = this.#parts.pop();
    if (!part) return;
    try {
      await part.stop();
    } finally {
      await this.stop();
    }
  }
}

/** Starts parts in order. If one fails, those before it are stopped. */
export async function startGroup<Result>(start: (group: ServiceGroup) => Promise<Result>): Promise<Result & Service> {
  const group = new ServiceGroup();
  try {
    return { ...(await start(group)), stop: () => group.stop() };
  } catch (error) {
    await group.stop();
    throw error;
  }
}

/** Runs a task at an interval, never two at once. A failure is logged once, and the next round still runs. */
export function every(interval: number, name: string, log: Log, task: () => unknown): Service & { runNow(): void } {
  let running = false;
  let lastFailure = '';
  const round = async (): Promise<void> => {
    if (running) return;
    running = true;
    try {
      await task();
      lastFailure = '';
    } catch (error) {
      const failure = describeError(error);
      if (failure !== lastFailure) log.error(`${name} failed: ${failure}`);
      lastFailure = failure;
    } finally {
      running = false;
    }
  };
  const timer = setInterval(() => void round(), interval);
  return { stop: () => clearInterval(timer), runNow: () => void round() };
}
