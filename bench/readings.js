// What the kernel knows of a process.
import { readFileSync } from 'node:fs';

/** A field of its status, such as VmRSS or VmHWM. */
export function megabytes(pid, field) {
  return Math.round(new RegExp(`${field}:\\s*(\\d+)`).exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1] / 1024);
}

export function childrenOf(pid) {
  return readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8').split(' ').filter(Boolean).map(Number);
}
