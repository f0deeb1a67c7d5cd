import type { State } from '../store/state.ts';

/** Counts a new fleet block against each hunter that it rests on. */
export function chargeHunters(
  { config, log, members }: Pick<State, 'config' | 'log' | 'members'>,
  hunters: Iterable<string>,
): void {
  const limit = config.gatherer.hunter_blocks_per_hour;
  for (const name of hunters) {
    if (members.charge(name) !== limit) continue;
    log.error(`hunter ${name} caused ${limit} fleet blocks within an hour; its further blocks stay local`);
  }
}
