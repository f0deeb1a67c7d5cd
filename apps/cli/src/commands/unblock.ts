import type { Command } from 'commander';
import { declareOrder } from '../operator/declare-order.ts';

export function addUnblock(program: Command): void {
  declareOrder(program, 'unblock', 'lift every block inside the target, and remember it as a false positive', [
    'unblock 203.0.113.7',
    'unblock AS64500',
    'unblock - < mistakes.txt',
  ]);
}
