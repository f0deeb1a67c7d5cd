// The man page, made from the same declarations as `--help`.
import { createProgram } from '@bad-ips/cli/program';

const roff = (text) => text.replaceAll('\\', '\\e').replaceAll('-', '\\-').replace(/^[.']/gm, '\\&$&');
const item = (term, text) => ['.TP', `\\fB${roff(term)}\\fR`, roff(text)];

function optionsOf(command) {
  const help = command.createHelp();
  const options = command.options.filter(({ hidden }) => !hidden);
  return options.flatMap((option) => item(option.flags, help.optionDescription(option)));
}

/** Commander gives the text that follows the help only by printing it. */
function examplesOf(command) {
  let text = '';
  command.configureOutput({ writeOut: (part) => (text += part) }).outputHelp();
  const examples = text.split('\nExamples:\n')[1];
  return examples ? ['.PP', '.EX', roff(examples.trimEnd()), '.EE'] : [];
}

function commandSection(command) {
  const help = command.createHelp();
  const described = command.registeredArguments.filter((argument) => help.argumentDescription(argument));
  return [
    `.SS "${roff(help.subcommandTerm(command))}"`,
    roff(command.description().replace(/^./, (first) => first.toUpperCase())),
    ...described.flatMap((argument) => item(argument.name(), help.argumentDescription(argument))),
    ...optionsOf(command),
    ...examplesOf(command),
  ];
}

export function manPage() {
  const program = createProgram();
  const commands = program.createHelp().visibleCommands(program);
  const lines = [
    `.TH BAD_IPS 1 "" "bad_ips ${program.version()}"`,
    '.nh',
    '.ad l',
    '.SH NAME',
    'bad_ips \\- fleet\\-wide intrusion blocker',
    '.SH SYNOPSIS',
    `\\fBbad_ips\\fR ${program.usage()}`,
    '.SH DESCRIPTION',
    roff(program.description()),
    'Data goes to standard output, everything else to standard error.',
    '.SH OPTIONS',
    ...optionsOf(program),
    '.SH COMMANDS',
    ...commands.filter((command) => command.name() !== 'help').flatMap(commandSection),
    '.SH FILES',
    ...item('/etc/bad_ips/badips.conf', 'The config. badips.d/*.conf beside it is read next.'),
    ...item('/var/lib/bad_ips', 'State, in one folder for each role.'),
    '.SH SEE ALSO',
    'The manual, in /usr/share/doc/bad\\-ips\\-hunter or in the docs folder of the npm package.',
  ];
  return `${lines.join('\n')}\n`;
}
