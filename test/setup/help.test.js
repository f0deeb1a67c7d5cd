import { spawn } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createProgram } from '@bad-ips/cli/program';
import { expect, test } from 'vitest';
import { manPage } from '../../scripts/package/man-page.js';
import { badIps, ROOT, run, until } from '../support/processes.js';
import { testSandbox } from '../support/sandbox.js';

const SHELLS = [
  ['bash', 'bash --norc -i', 'source ./_bad_ips'],
  ['zsh', 'zsh -f -i', 'source ./_bad_ips'],
  ['zsh', 'zsh -f -i', 'fpath=($PWD $fpath); autoload -U compinit; compinit -u'],
];
const COMPLETED = {
  'doc\t': 'doctor',
  'init --j\t': 'init --join',
  'import f\t': 'import fail2ban',
  'doctor --format j\t': 'doctor --format json',
  '--config some\t unb\t': '--config some.log unblock',
  'scan some\t --dry\t': 'scan some.log --dry-run',
};

test.each(SHELLS)('Tab completes in %s (%s; %s)', async (shell, start, load) => {
  const sandbox = testSandbox();
  const { dir } = sandbox;
  writeFileSync(join(dir, '_bad_ips'), (await badIps(['completion', shell])).stdout);
  writeFileSync(join(dir, 'some.log'), '');
  // script gives the shell a terminal.
  const env = { PATH: process.env.PATH, HOME: dir, TERM: 'xterm' };
  const terminal = spawn('script', ['-qec', start, '/dev/null'], {
    cwd: dir,
    env,
    stdio: ['pipe', 'ignore', 'ignore'],
  });
  sandbox.defer(() => terminal.kill());
  const typed = Object.keys(COMPLETED).map((keys) => `bad_ips ${keys}`);
  terminal.stdin.write([load, 'bad_ips() { echo "$@" >>ran; }', ...typed, 'exit', ''].join('\n'));
  await until('the shell to end', () => terminal.exitCode !== null);
  expect(readFileSync(join(dir, 'ran'), 'utf8').trim().split('\n')).toEqual(Object.values(COMPLETED));
});

test('the man page renders without a warning, and shows every command and option', async () => {
  const env = { MANWIDTH: '500', LC_ALL: 'C' };
  const { stdout, stderr } = await run(['man', '--warnings', '-l', '-'], { input: manPage(), env });
  expect(stderr).toBe('');
  for (const command of createProgram().commands.filter((each) => each.description())) {
    expect(stdout).toMatch(new RegExp(`^ {3}${command.name()}\\b`, 'm'));
    for (const { flags, hidden } of command.options) expect(hidden || stdout.includes(flags), flags).toBe(true);
  }
  expect(stdout).toContain('bad_ips import fail2ban --bans');
});

test('the configuration page is in step with the schema', async () => {
  const { stdout } = await run([process.execPath, join(ROOT, 'scripts/config-docs.js'), '--print']);
  expect(readFileSync(join(ROOT, 'docs/configuration.md'), 'utf8')).toBe(stdout);
});
