import type { Command } from 'commander';
import { declareOrder } from '../operator/declare-order.ts';
import { durationArgument } from '../terminal/options.ts';

export function addAllow(program: Command): void {
  declareOrder(program, 'allow', 'never block the address, CIDR, AS or host name, and lift its blocks now', [
    'allow 192.0.2.0/24 --reason office',
    'allow 203.0.113.7 --for 2d',
    'allow office.example.org',
    'allow --file offices.txt',
    'allow --remove 203.0.113.7',
  ])
    .option('--for <duration>', 'how long (default: for ever)', durationArgument)
    .option('--remove', 'take it off the allow list');
}
