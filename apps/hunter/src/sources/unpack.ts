import type { Readable } from 'node:stream';
import { errorCode, UserError } from '@bad-ips/core/text/user-error';
import { MAX_LINE_BYTES } from './lines/splitter.ts';

/** The ending of a compressed file's name. */
export const PACKED = /\.(?:gz|bz2|xz|zst)$/;

interface Tool {
  command: string;
  options: string[];
  debianPackage: string;
}

/** Each memory limit is above what the tool's highest level needs. */
const BZIP2: Tool = { command: 'bzip2', options: [], debianPackage: 'bzip2' };
const XZ: Tool = { command: 'xz', options: ['--memlimit-decompress=128MiB'], debianPackage: 'xz-utils' };
const ZSTD: Tool = { command: 'zstd', options: ['-q', '--memory=128MB'], debianPackage: 'zstd' };

const MAGIC: [start: string, packer: Tool | 'gzip'][] = [
  ['\x1f\x8b', 'gzip'],
  ...[...'123456789'].map((level): [string, Tool] => [`BZh${level}`, BZIP2]),
  ['\xfd7zXZ', XZ],
  ['\x28\xb5\x2f\xfd', ZSTD],
  // pzstd starts with a frame that is to be skipped.
  ['\x50\x2a\x4d\x18', ZSTD],
];

function packerOf(head: Buffer): Tool | 'gzip' | undefined {
  const start = head.toString('latin1', 0, 8);
  return MAGIC.find(([magic]) => start.startsWith(magic))?.[1];
}

export const isPacked = (head: Buffer): boolean => packerOf(head) !== undefined;

async function* throughTool({ command, options, debianPackage }: Tool, input: Readable): AsyncGenerator<Buffer> {
  const { spawn } = await import('node:child_process');
  const child = spawn(command, ['-dc', ...options], { env: { PATH: process.env.PATH, LC_ALL: 'C' } });
  let complaint = '';
  const failure = new Promise<Error | undefined>((resolve) => {
    const missing = `is compressed with ${command}, which is not installed (apt-get install ${debianPackage})`;
    child.on('error', (error) => resolve(errorCode(error) === 'ENOENT' ? new UserError(missing) : error));
    child.on('close', (code, signal) => {
      const why = complaint.trim().split('\n', 1)[0] || signal || `exit ${code}`;
      resolve(code === 0 ? undefined : new UserError(`cannot be unpacked: ${why}`));
    });
    input.on('error', (error) => {
      resolve(error);
      child.kill();
    });
  });
  try {
    child.stderr.on('data', (text) => {
      complaint = `${complaint}${text}`.slice(0, 200);
    });
    // A tool that quits early closes the pipe; its exit code tells why.
    input.pipe(child.stdin.on('error', () => {}));
    yield* child.stdout;
    const error = await failure;
    if (error) throw error;
  } finally {
    child.kill();
    input.destroy();
  }
}

/** The bytes of a log, unpacked if its first bytes say that it is compressed. `chunks` may reuse one buffer. */
export async function* unpacked(chunks: AsyncIterableIterator<Buffer>): AsyncGenerator<Buffer, void> {
  try {
    const { value: first } = await chunks.next();
    if (!first) return;
    const packer = packerOf(first);
    if (!packer) {
      yield first;
      yield* chunks;
      return;
    }
    const [{ createGunzip }, { pipeline, Readable }] = await Promise.all([import('node:zlib'), import('node:stream')]);
    async function* copies(): AsyncGenerator<Buffer> {
      yield Buffer.from(first);
      for await (const chunk of chunks) yield Buffer.from(chunk);
    }
    // An error in a pipeline reaches us through the stream that we read.
    const output: AsyncIterable<Buffer> =
      packer === 'gzip'
        ? pipeline(copies(), createGunzip({ chunkSize: MAX_LINE_BYTES }), () => {})
        : throughTool(packer, Readable.from(copies(), { objectMode: false }));
    // With no chunk over the longest line, a skipped line is always the first of its batch.
    for await (const chunk of output) {
      for (let at = 0; at < chunk.length; at += MAX_LINE_BYTES) yield chunk.subarray(at, at + MAX_LINE_BYTES);
    }
  } finally {
    await chunks.return?.();
  }
}
