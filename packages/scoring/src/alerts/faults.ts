import type { Fault } from '@bad-ips/core/protocol/alert';
import type { HostFault } from '@bad-ips/core/protocol/faults';
import { SECOND } from '@bad-ips/core/text/duration';

const KINDS: Record<HostFault['kind'], [event: Fault['event'], words: string]> = {
  'firewall failing': ['firewall', 'cannot change its firewall'],
  'cannot block': ['firewall', 'cannot block'],
  'reads nothing': ['blind', 'reads no log'],
  'source failing': ['blind', 'misses a log'],
  // It cannot see what the refused policy's detectors would.
  'policy refused': ['blind', 'keeps an older policy'],
};

export function hostFaults(hunter: string, faults: readonly HostFault[], at: number): Fault[] {
  return faults.map(({ kind, detail }) => {
    const [event, words] = KINDS[kind];
    const text = `${hunter} ${words}: ${detail}`;
    // A log's rotation or a firewall's reload is over sooner.
    return { event, at, text, details: { hunter, kind, detail }, topic: `${kind} ${hunter}`, after: 3 * SECOND };
  });
}

export function silentFault(hunter: string, lastSeen: number, at: number): Fault {
  const since = new Date(lastSeen).toISOString().replace(/\.\d+/, '');
  const text = `${hunter} has been silent since ${since}.`;
  // After the gatherer's own absence, every hunter needs time to be heard again.
  return { event: 'silent', at, text, details: { hunter, since }, topic: `silent ${hunter}`, after: 15 * SECOND };
}
