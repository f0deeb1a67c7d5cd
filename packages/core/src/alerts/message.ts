import { hostname } from 'node:os';
import type { Alert } from '../protocol/alert.ts';
import { unlinked } from './clean.ts';

/** One alert, or the digest of several. */
export interface Message {
  /** The same on each retry. */
  id: string;
  alerts: Alert[];
}

const NAMES: Record<Alert['event'], [one: string, many: string]> = {
  login: ['login after guesses', 'logins after guesses'],
  notice: ['user in trouble', 'users in trouble'],
  silent: ['silent hunter', 'silent hunters'],
  blind: ['blind hunter', 'blind hunters'],
  firewall: ['firewall failure', 'firewall failures'],
  campaign: ['new campaign', 'new campaigns'],
  siege: ['new siege', 'new sieges'],
  block: ['block', 'blocks'],
  fleet_block: ['fleet block', 'fleet blocks'],
  test: ['test message', 'test messages'],
};

/** It holds no log text, so it is safe in a subject and in a field that is parsed. */
export function titleOf({ alerts }: Message): string {
  const counts = Object.entries(NAMES).flatMap(([event, [one, many]]) => {
    const { length } = alerts.filter((alert) => alert.event === event);
    return length === 0 ? [] : `${length} ${length === 1 ? one : many}`;
  });
  return `bad_ips on ${hostname().replace(/[^\w.-]/g, '')}: ${counts.join(', ')}`;
}

/** A line for each alert that fits into `room`, which is in bytes unless `sizeOf` says otherwise. */
export function linesOf(
  { alerts }: Message,
  room: number,
  sizeOf: (text: string) => number = Buffer.byteLength,
): string {
  const rest = (count: number): string => `And ${count} more.`;
  const lines: string[] = [];
  let left = room - rest(alerts.length).length;
  for (const { text } of alerts) {
    const line = unlinked(text);
    left -= sizeOf(line) + 1;
    if (left < 0) return [...lines, rest(alerts.length - lines.length)].join('\n');
    lines.push(line);
  }
  return lines.join('\n');
}

/** What a webhook and a command get. */
export function payloadOf(message: Message) {
  const { id, alerts } = message;
  const iso = (at: number): string => new Date(at).toISOString();
  return {
    type: `${alerts.length === 1 ? alerts[0]?.event : 'digest'}.created`,
    timestamp: iso(Math.max(...alerts.map(({ at }) => at))),
    data: {
      id,
      host: hostname(),
      title: titleOf(message),
      alerts: alerts.map(({ event, at, text, details }) => ({ event, at: iso(at), text, ...details })),
    },
  };
}
