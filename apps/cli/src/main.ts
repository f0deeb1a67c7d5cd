#!/usr/bin/env node
import { printable } from '@bad-ips/core/text/printable';
import { describeError, errorCode } from '@bad-ips/core/text/user-error';
import { createProgram, withSubcommand } from './program.ts';

function fail(error: unknown): never {
  // The hunter's package leaves the gatherer out.
  const lacksGatherer =
    errorCode(error) === 'ERR_MODULE_NOT_FOUND' && describeError(error).includes('@bad-ips/gatherer');
  const message = lacksGatherer
    ? "this needs the gatherer's package, which is not installed here"
    : describeError(error);
  process.stderr.write(`bad_ips: ${printable(message)}\n`);
  if (process.env.BAD_IPS_DEBUG) console.error(error);
  process.exit(1);
}

// A reader such as `head` may close the pipe early.
process.stdout.on('error', (error) => (errorCode(error) === 'EPIPE' ? process.exit(0) : fail(error)));
process.on('uncaughtException', fail);
process.umask(0o077);

const program = createProgram();
await program.parseAsync(withSubcommand(program, process.argv.slice(2)), { from: 'user' }).catch(fail);
