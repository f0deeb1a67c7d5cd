import { canonicalPrefix } from '@bad-ips/core/net/prefix';
import type { Setting } from './read.ts';

const SERVICE_OF_JAIL: Record<string, string> = { sshd: 'ssh', postfix: 'postfix', dovecot: 'dovecot', exim: 'exim' };
const LIMITS = { maxretry: 'max_failures', findtime: 'find_time', bantime: 'block_time' };

/** The equivalent config, and what it leaves behind. */
export function translate(settings: Setting[]): { config: string; lost: string[] } {
  const allowed = new Set<string>();
  const files = new Set<string>();
  const units = new Set<string>();
  const rules: string[] = [];
  const lost: string[] = [];
  for (const [, jail] of settings.filter(([verb]) => verb === 'add')) {
    const given = (key: string): string[][] =>
      settings.filter((each) => each[1] === jail && each[2] === key).map((each) => each.slice(3).map(String));
    for (const text of given('addignoreip').flat()) {
      const prefix = canonicalPrefix(text);
      if (prefix) allowed.add(prefix);
      else lost.push(`${jail}: ignoreip ${text} is not an address or prefix`);
    }
    for (const [file] of given('addlogpath')) if (file) files.add(file);
    for (const match of given('addjournalmatch').flat()) {
      if (match.startsWith('_SYSTEMD_UNIT=')) units.add(match.slice('_SYSTEMD_UNIT='.length));
    }
    // fail2ban also matches sshd by its process name, since Debian's unit has another name.
    if (units.has('sshd.service')) units.add('ssh.service');
    const limits = Object.entries(LIMITS).flatMap(([theirs, ours]) => {
      const value = Number(given(theirs).at(-1)?.[0]);
      if (value > 0) return [`${ours} = ${Math.ceil(value)}`];
      lost.push(`${jail}: ${theirs} ${value} has no equivalent`);
      return [];
    });
    const service = SERVICE_OF_JAIL[jail];
    if (service) rules.push('', `[rule:${service}]`, ...limits);
    else lost.push(`${jail}: its limits (${limits.join(', ')}); set them in a [rule:] or [detector:] section`);
    lost.push(`${jail}: its filter, and the actions ${given('addaction').join(', ') || '(none)'}`);
  }
  // fail2ban reads a jail's files or its journal, and both would count each failure twice.
  const sources = files.size > 0 ? `file_sources = ${[...files].join(' ')}` : `journal_units = ${[...units].join(' ')}`;
  if (files.size > 0 && units.size > 0) lost.push(`the journal of ${[...units].join(', ')}; the log files are read`);
  const config = ['[global]', `never_block_cidrs = ${[...allowed].join(' ')}`, '', '[hunter]', sources, ...rules];
  return { config: config.join('\n'), lost };
}
