import type { Config } from '@bad-ips/core/config/schema';
import type { Log } from '@bad-ips/core/platform/log';
import { every, type Service } from '@bad-ips/core/platform/service';
import { SourceNews } from './news.ts';
import { SOURCE_KINDS } from './registry.ts';
import type { Follower, KnownLogs, SourceSink } from './source.ts';

const POLL_INTERVAL = 500;
const POLLS_PER_SURVEY = 4;

interface FollowOptions {
  config: Config;
  /** Asked only if the config `discovers`. */
  discover(): KnownLogs;
  journalGroups?: readonly string[][];
  sink: SourceSink;
  log: Log;
  /** New lines wait in their logs until `release` is called. */
  held?: boolean;
}

export interface Sources extends Service, Pick<Follower, 'states' | 'past'> {
  release(): void;
}

export function discovers({ hunter }: Config): boolean {
  return hunter.discover || SOURCE_KINDS.every((kind) => kind.namedIn(hunter).length === 0);
}

export function followSources({ config, discover, journalGroups, sink, log, held = false }: FollowOptions): Sources {
  const isHeld = (): boolean => held;
  const known = discovers(config) ? discover() : undefined;
  const news = new SourceNews(log);
  const sections = [config.hunter, ...config.detector.values()];
  const followers = SOURCE_KINDS.flatMap(
    (kind) =>
      kind.follow({
        config,
        named: sections.flatMap((section) => kind.namedIn(section)),
        known,
        journalGroups,
        sink,
        news,
        isHeld,
      }) ?? [],
  );
  const states = () => followers.flatMap((each) => each.states());
  for (const each of followers) each.survey(true);
  if (states().length === 0) log.warn('found no log to follow yet; name one with file_sources or journal_units');

  let polls = 0;
  const timer = every(POLL_INTERVAL, 'following logs', log, () => {
    for (const each of followers) each.poll();
    if (++polls % POLLS_PER_SURVEY === 0) for (const each of followers) each.survey(false);
  });
  return {
    states,
    past: (since, isWanted) => followers.flatMap((each) => each.past(since, isWanted)),
    release() {
      held = false;
      for (const each of followers) each.poll();
    },
    async stop() {
      await timer.stop();
      for (const each of followers) each.close();
    },
  };
}
