import type { Command } from 'commander';
import { declareOrder } from '../operator/declare-order.ts';
import { durationArgument } from '../terminal/options.ts';

export function addBlock(program: Command): void {
  declareOrder(
    program,
    'block',
    "block an address, a CIDR or an AS: on the fleet from the gatherer's host, else on this host",
    [
      'block 203.0.113.7',
      'block 198.51.100.0/24 --for 30d --reason "spam run"',
      'block AS64500',
      'block --file attackers.txt',
    ],
  )
    .option('--for <duration>', 'how long, or forever (default: confident_block_time, 8d)', durationArgument)
    .option('--force', 'even if it is very wide, or cuts off your own ssh connection');
}
