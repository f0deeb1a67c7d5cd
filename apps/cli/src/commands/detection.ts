import type { Command } from 'commander';

export function addDetectionCommands(_program: Command): void {}
