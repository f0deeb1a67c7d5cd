import type { Command } from 'commander';
import { print } from '../terminal/print.ts';

const flagsOf = (command: Command): string[] => command.options.flatMap((option) => option.long ?? []);

export function printCompletion(program: Command, shell: 'bash' | 'zsh'): void {
  const commands = program.createHelp().visibleCommands(program);
  const cases = commands.map((command) => {
    const words = [...command.commands.map((each) => each.name()), ...flagsOf(command)];
    return `      ${command.name()}) offered='${words.join(' ')}'; break ;;`;
  });
  if (shell === 'zsh') print('autoload -U +X bashcompinit && bashcompinit');
  print(`_bad_ips() {
  local word offered='${commands.map((command) => command.name()).join(' ')}'
  for word in "\${COMP_WORDS[@]:0:$COMP_CWORD}"; do
    case $word in
${cases.join('\n')}
    esac
  done
  COMPREPLY=($(compgen -W "$offered ${flagsOf(program).join(' ')} --help" -- "\${COMP_WORDS[COMP_CWORD]}"))
}
complete -o default -F _bad_ips bad_ips`);
}
