import { mkdirSync, readFileSync, renameSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Config } from '@bad-ips/core/config/schema';
import { roleDir } from '@bad-ips/core/config/state-dir';

/** In the package's dist folder, whether this module runs from there or from src. */
export function bundledFile(name: string): string {
  return fileURLToPath(new URL(`../../../dist/intel/routing/${name}`, import.meta.url));
}

export function routingFile(config: Config, name: string): string {
  return join(roleDir(config, 'gatherer'), 'routing', name);
}

/** Readers in other processes see the old file or the new one, never a part. */
export function replaceFile(file: string, content: Uint8Array | string): void {
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(`${file}.new`, content);
  renameSync(`${file}.new`, file);
}

/** A file that is read on first use, and again once it is replaced. A damaged copy leaves the last good one in use. */
export class WatchedFile<Content> {
  readonly #file: string | undefined;
  readonly #read: (bytes: Buffer) => Content;
  #version = '';
  #checked = false;
  #content: Content | undefined;

  constructor(file: string | undefined, read: (bytes: Buffer) => Content) {
    this.#file = file;
    this.#read = read;
  }

  get content(): Content | undefined {
    if (this.#checked || !this.#file) return this.#content;
    this.#checked = true;
    try {
      const stats = statSync(this.#file, { throwIfNoEntry: false });
      const version = stats ? `${stats.ino} ${stats.size} ${stats.mtimeMs}` : '';
      if (version === this.#version) return this.#content;
      this.#version = version;
      this.#content = stats && this.#read(readFileSync(this.#file));
    } catch {
      // The tables behind this one still answer.
    }
    return this.#content;
  }

  recheck(): void {
    this.#checked = false;
  }
}
