/** A fault that the operator can mend. The command prints its message as one line, without a stack trace. */
export class UserError extends Error {}

const SYSTEM_ERRORS: Record<string, string> = {
  ENOENT: 'no such file or folder',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EISDIR: 'is a folder',
  ENOTDIR: 'a part of the path is not a folder',
  ENOSPC: 'the disk is full',
  EROFS: 'the file system is read-only',
};

export function errorCode(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error ? String(error.code) : undefined;
}

/** One line for any thrown value. */
export function describeError(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  const plain = SYSTEM_ERRORS[errorCode(error) ?? ''];
  if (plain) return 'path' in error ? `${error.path}: ${plain}` : plain;
  return (error.message || errorCode(error) || error.name).split('\n', 1)[0] ?? '';
}
