import { realpathSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { runProgram } from '../run-program.ts';
import type { Envelope } from './smtp.ts';

const SET_ID = 0o6000;
/** The sendmails of Postfix and nullmailer leave the privileged step to these. */
const HELPERS = ['postdrop', 'nullmailer-queue'];

/** Whether it works by set-user-ID or set-group-ID. */
export function needsPrivileges(program: string): boolean {
  const helpers = HELPERS.map((name) => join(dirname(realpathSync(program)), name));
  return [program, ...helpers].some((file) => (statSync(file, { throwIfNoEntry: false })?.mode ?? 0) & SET_ID);
}

export function runSendmail(program: string, { from, to }: Envelope, message: Buffer, timeout: number): Promise<void> {
  return runProgram(program, ['-i', '-f', from, ...to], {
    input: message.toString().replaceAll('\r\n', '\n'),
    timeout,
  });
}
