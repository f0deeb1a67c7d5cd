import { isAbsolute } from 'node:path';
import { runProgram } from '../../platform/run-program.ts';
import { SECOND } from '../../text/duration.ts';
import { payloadOf } from '../message.ts';
import type { Target } from './target.ts';

export const command: Target = {
  digestTime: 5 * SECOND,
  mostAlerts: 50,
  lacks: (settings) => (isAbsolute(settings.command[0] ?? '') ? undefined : 'command, with an absolute path'),
  send({ message, settings, client: { signal } }) {
    const [program = '', ...args] = settings.command;
    const input = `${JSON.stringify(payloadOf(message))}\n`;
    // The daemon's environment can hold its secrets.
    return runProgram(program, args, { input, timeout: settings.timeout, env: { PATH: process.env.PATH }, signal });
  },
};
