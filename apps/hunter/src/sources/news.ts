import type { Log } from '@bad-ips/core/platform/log';
import { MINUTE } from '@bad-ips/core/text/duration';

/** Logs how each source is, whenever that changes. */
export class SourceNews {
  readonly #log: Log;
  readonly #told = new Map<string, string>();
  readonly #refusedAt = new Map<string, number>();

  constructor(log: Log) {
    this.#log = log;
  }

  tell(source: string, { error, sameAs }: { error?: string; sameAs?: string }): void {
    const news = sameAs ? `${source} is the same file as ${sameAs}` : `following ${source}`;
    const message = error ? `cannot read ${source}: ${error}` : news;
    if (this.#told.get(source) !== message) this.#log[error ? 'warn' : 'info'](message);
    this.#told.set(source, message);
  }

  /** Others decide how often this happens, so each reason is logged once a minute. */
  refuse(source: string, sender: string, why: string): void {
    const key = `${source} ${why}`;
    if (Date.now() - (this.#refusedAt.get(key) ?? 0) < MINUTE) return;
    this.#refusedAt.set(key, Date.now());
    this.#log.warn(`${source} refused ${sender}: ${why}`);
  }

  forget(source: string): void {
    this.#told.delete(source);
  }
}
