import type { Command, Option } from 'commander';
import { print } from '../terminal/print.ts';

const commandsOf = (program: Command): Command[] => program.createHelp().visibleCommands(program);
const optionsOf = (command: Command): Option[] => command.createHelp().visibleOptions(command);
const choicesOf = (command: Command): string[] => command.registeredArguments.flatMap((each) => each.argChoices ?? []);
const flagsOf = (command: Command): string[] => optionsOf(command).flatMap((option) => option.long ?? []);

/** Where nothing is offered, bash falls back on file names. */
function bash(program: Command): string {
  const commands = commandsOf(program);
  const valueCases = (command: Command, pattern: string): string[] =>
    optionsOf(command)
      .filter(({ required }) => required)
      .map(({ short, long, argChoices = [] }) => {
        const flags = [short, long].flatMap((flag) => (flag ? `${pattern}:${flag}` : []));
        return `    ${flags.join('|')}) offered='${argChoices.join(' ')}' ;;`;
      });
  const commandCases = commands.map(
    (command) =>
      `      ${command.name()}) command=$word offered='${choicesOf(command).join(' ')}' flags='${flagsOf(command).join(' ')}'; break ;;`,
  );
  return `_bad_ips() {
  local word command= flags= offered='${commands.map((command) => command.name()).join(' ')}'
  for word in "\${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
    case $word in
${commandCases.join('\n')}
    esac
  done
  [[ \${COMP_WORDS[COMP_CWORD]} != -* ]] || offered="$flags ${flagsOf(program).join(' ')}"
  case $command:\${COMP_WORDS[COMP_CWORD-1]} in
${[...valueCases(program, '*'), ...commands.flatMap((command) => valueCases(command, command.name()))].join('\n')}
  esac
  COMPREPLY=($(compgen -W "$offered" -- "\${COMP_WORDS[COMP_CWORD]}"))
}
complete -o default -F _bad_ips bad_ips`;
}

const quoted = (text: string): string => `'${text.replaceAll("'", "'\\''")}'`;
const action = (choices: readonly string[] = []): string => (choices.length > 0 ? `(${choices.join(' ')})` : '_files');

function zshOptions(command: Command): string {
  const specs = command.options.flatMap(({ short, long, description, required, argChoices }) => {
    const rest = `[${description.replace(/[[\]:\\]/g, '\\$&')}]${required ? `:value:${action(argChoices)}` : ''}`;
    return [short, long].flatMap((flag) => (flag ? quoted(flag + rest) : []));
  });
  return specs.join(' ');
}

/** It works both when sourced and as a file `_bad_ips` in $fpath. */
function zsh(program: Command): string {
  const commands = commandsOf(program);
  const cases = commands.map(
    (command) =>
      `    ${command.name()}) _arguments $shared ${zshOptions(command)} '*:argument:${action(choicesOf(command))}' ;;`,
  );
  return `#compdef bad_ips
_bad_ips() {
  local context state state_descr line
  local -A opt_args
  local -a shared=(--help ${zshOptions(program)})
  local -a subcommands=(${commands.map((command) => quoted(`${command.name()}:${command.description()}`)).join(' ')})
  _arguments $shared '1:command:{_describe command subcommands}' '*::argument:->rest' && return
  [[ $state = rest ]] && case $words[1] in
${cases.join('\n')}
  esac
}
if [[ $funcstack[1] = _bad_ips ]]; then
  _bad_ips "$@"
else
  (( $+functions[compdef] )) || { autoload -U compinit && compinit -i }
  compdef _bad_ips bad_ips
fi`;
}

export function printCompletion(program: Command, shell: 'bash' | 'zsh'): void {
  print({ bash, zsh }[shell](program));
}
