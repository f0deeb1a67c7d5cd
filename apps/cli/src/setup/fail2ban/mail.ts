// What mail actions become.
import { recipientsIn } from '@bad-ips/core/alerts/targets/mail';
import type { Jail } from './read.ts';
import { sectionText } from './spelling.ts';

/** Those that write to the operator. `complain` and `xarf` write to strangers, and stay behind. */
export function mailActions({ actions }: Jail): Jail['actions'] {
  return actions.filter(({ name, dest }) => /^(mail|sendmail|smtp)/.test(name) && recipientsIn(dest).length > 0);
}

/** One section for each sender, in which each recipient stands once. `changed` gets what now works in another way. */
export function alertSections(jails: readonly Jail[], changed: string[]): string[] {
  const bySender = new Map<string, string[]>();
  const seen = new Set<string>();
  for (const { dest, sender } of jails.flatMap(mailActions)) {
    const [from = ''] = recipientsIn(sender);
    for (const to of recipientsIn(dest)) {
      if (!seen.has(to)) bySender.set(from, [...(bySender.get(from) ?? []), to]);
      seen.add(to);
    }
  }
  if (seen.size > 0)
    changed.push(
      `Mail to ${[...seen].join(', ')} now tells of the blocks of every service, in digests, without whois or log lines. It goes through this host's mail server, or smtp_url in [reporting]. In a fleet, move the [alert:NAME] sections to the gatherer.`,
    );
  return [...bySender].map(([from, to], index) =>
    sectionText(`alert:f2b-mail${index ? `-${index + 1}` : ''}`, {
      type: 'mail',
      to: to.join(' '),
      from,
      events: 'default block',
    }),
  );
}
