import { createProgram } from '@bad-ips/cli/program';
import { expect, test } from 'vitest';

const below = (parent) => parent.commands.flatMap((command) => [command, ...below(command)]);
const commands = below(createProgram()).filter((each) =>
  each.parent.createHelp().visibleCommands(each.parent).includes(each),
);

/** It begins in lower case, and has no full stop. */
const PHRASE = /^[a-z].*[^.]$/;

test.each(commands.map((command) => [command.name(), command]))('the help of %s is in the one style', (_, command) => {
  let help = '';
  command.configureOutput({ writeOut: (text) => (help += text), getOutHelpWidth: () => 80 }).outputHelp();
  expect(command.description()).toMatch(PHRASE);
  for (const { description } of command.options) expect(description).toMatch(PHRASE);
  expect(help.split('\n').filter((line) => line.length > 80)).toEqual([]);
  if (command.commands.length > 0) return;
  const [options, examples = ''] = help.split('\nExamples:\n');
  expect(examples).toMatch(/^( {2}bad_ips .+\n)+$/);
  for (const flag of examples.match(/(?<= )--[a-z-]+/g) ?? []) expect(options).toContain(flag);
});
