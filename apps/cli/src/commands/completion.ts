import { Argument, type Command } from 'commander';
import { declare } from '../terminal/declare.ts';

export function addCompletion(program: Command): void {
  declare(program, 'completion', 'print the completion script for a shell', ['completion bash'])
    .addArgument(new Argument('<shell>').choices(['bash', 'zsh']))
    .action(async (shell) => (await import('../setup/completion.ts')).printCompletion(program, shell));
}
