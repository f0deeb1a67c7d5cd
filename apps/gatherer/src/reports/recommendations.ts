import { DAY } from '@bad-ips/core/text/duration';
import type { State } from '../store/state.ts';
import type { HunterSummary, Report } from './model.ts';

const ADVICE: Record<HunterSummary['warnings'][number], string> = {
  silent: 'is not reporting. Run `bad_ips doctor` there, or revoke it if it is retired.',
  'rate-limited': 'passed hunter_blocks_per_hour, so its blocks stay local. Check its log sources.',
  'firewall failing': 'cannot write to its firewall, so it enforces no new block.',
  'cannot block': 'only watches, since it cannot change the firewall. Run `bad_ips doctor` there.',
  'reads nothing': 'reads no log, so it sees no attack. Run `bad_ips doctor` there.',
  'source failing': 'cannot read one of its logs. Run `bad_ips doctor` there.',
  'policy refused': 'cannot use the latest policy, and keeps an earlier one. Run `bad_ips policy show`.',
  'dry run': 'is in a dry run, so it blocks nobody. Start it without --dry-run.',
  'under heavy attack': 'blocks over three times as much as the others. Check what it exposes.',
  'blocking everything': 'blocks far more than the others, and the review upholds little of it. Check its rules.',
};

export function recommend({ audit, now }: Pick<State, 'audit' | 'now'>, report: Report): string[] {
  const { hunters, totals, networks = [], trends, offenders = [] } = report;
  const advice = hunters.flatMap(({ name, warnings }) => warnings.map((warning) => `${name} ${ADVICE[warning]}`));
  if (report.paused) advice.push('The fleet is paused and enforces nothing. Run `bad_ips resume`.');
  if (totals.flagged) advice.push(`Blocks with a warning flag wait in the dashboard: ${totals.flagged}.`);
  for (const { code, percent, addresses } of networks) {
    if (!code || percent < 25 || addresses < 10) continue;
    advice.push(`${code} holds ${percent}% of the addresses. If no user of yours is there: \`bad_ips block ${code}\`.`);
  }
  for (const { name, count, before } of trends?.services ?? []) {
    if (before >= 10 && count >= 2 * before) advice.push(`Blocks for ${name} rose from ${before} to ${count}.`);
  }
  for (const { target, totalBlocks } of offenders.filter((each) => each.totalBlocks >= 10).slice(0, 3)) {
    advice.push(`${target} was blocked ${totalBlocks} times. Consider a longer block with \`bad_ips block\`.`);
  }
  const lifted = audit.countFalsePositives(now() - 7 * DAY);
  if (lifted >= 3) advice.push(`Operators lifted ${lifted} blocks this week. Put your users on the allow list.`);
  return advice;
}
