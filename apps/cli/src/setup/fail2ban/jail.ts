// What one jail becomes.
import { MOST_PORTS } from '@bad-ips/core/net/port';
import type { Jail } from './read.ts';
import { filterText, pathText, patternsText, type Settings, timeText } from './spelling.ts';

const FIREWALL = /^(iptables|nftables|firewallcmd|ufw|shorewall|route|hostsdeny|apf)/;
const REPORT = /^(mail|sendmail|smtp|apprise|complain|xarf|abuseipdb|blocklist_de|dshield|mynetwatchman|dummy)/;

/** The actions that may keep a client out somewhere else than in this host's firewall. */
export function otherDefences({ actions }: Jail): string[] {
  return actions.map(({ name }) => name).filter((name) => !FIREWALL.test(name) && !REPORT.test(name));
}

export function reportingActions({ actions }: Jail): string[] {
  return actions.map(({ name }) => name).filter((name) => REPORT.test(name));
}

export function onlyReports(jail: Jail): boolean {
  return reportingActions(jail).length === jail.actions.length;
}

/** The limits that fail2ban ships with, which nobody chose. */
export function hasStockLimits({ maxRetry, findTime, banTime, repeatTimes }: Jail): boolean {
  return maxRetry === 5 && findTime === 600 && banTime === 600 && repeatTimes.length === 0;
}

/** A filter selects its own journal entries. A jail without one can only name units. */
export function unitsOf({ filter, journalMatch }: Jail): string[] {
  return filter ? [] : (journalMatch?.match(/(?<=_SYSTEMD_UNIT=)\S+/g) ?? []);
}

export function filesOf({ logs }: Jail): string[] {
  return logs.filter(({ exists }) => exists).map(({ path }) => path);
}

/** Empty for a jail that closes every port. */
export function portsOf({ actions }: Jail): string {
  const closing = actions.filter(({ name }) => FIREWALL.test(name));
  if (closing.some(({ name, ports }) => name.includes('allports') || ports.length === 0)) return '';
  const ports = new Set(closing.flatMap((each) => each.ports));
  return ports.size <= MOST_PORTS ? [...ports].join(' ') : '';
}

export function limitsOf({ maxRetry, findTime, banTime, repeatTimes }: Jail): Settings {
  const repeats = (repeatTimes.length > 0 ? repeatTimes : [banTime]).map(timeText);
  while (repeats.length > 1 && repeats.at(-1) === repeats.at(-2)) repeats.pop();
  return {
    max_failures: maxRetry,
    find_time: timeText(findTime),
    block_time: timeText(banTime),
    repeat_block_times: banTime < 0 ? undefined : repeats.join(' '),
  };
}

export function detectorOf(jail: Jail): Settings {
  return {
    fail2ban_filter: jail.filter ? filterText(jail.filter) : undefined,
    fail2ban_failregex: patternsText(jail.failregex),
    fail2ban_ignoreregex: patternsText(jail.ignoreregex),
    file_sources: filesOf(jail).map(pathText).join(' '),
    journal_units: unitsOf(jail).join(' '),
    ports: portsOf(jail),
    mode: onlyReports(jail) ? 'observe' : undefined,
  };
}
