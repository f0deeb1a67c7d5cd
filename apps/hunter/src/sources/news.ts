import type { Log } from '@bad-ips/core/platform/log';

/** Logs how each source is, whenever that changes. */
export class SourceNews {
  readonly #log: Log;
  readonly #told = new Map<string, string>();

  constructor(log: Log) {
    this.#log = log;
  }

  tell(source: string, { error, sameAs }: { error?: string; sameAs?: string }): void {
    const news = sameAs ? `${source} is the same file as ${sameAs}` : `following ${source}`;
    const message = error ? `cannot read ${source}: ${error}` : news;
    if (this.#told.get(source) !== message) this.#log[error ? 'warn' : 'info'](message);
    this.#told.set(source, message);
  }

  forget(source: string): void {
    this.#told.delete(source);
  }
}
