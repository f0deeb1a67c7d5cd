import type { Command } from 'commander';
import { declare } from '../terminal/declare.ts';
import { formatOption } from '../terminal/options.ts';

export function addDoctor(program: Command): void {
  declare(program, 'doctor', 'check this host, and give the cure for each fault', ['doctor', 'doctor --format json'])
    .addOption(formatOption())
    .action(async (options, command) => (await import('../setup/doctor/doctor.ts')).doctor(options, command));
}
