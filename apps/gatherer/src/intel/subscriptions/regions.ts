import { readFile } from 'node:fs/promises';
import { setImmediate as yieldToOthers } from 'node:timers/promises';
import { formatAddress, lastOf, type Prefix, prefixAround, toPrefix } from '@bad-ips/core/net/prefix';
import { admitWhole } from '@bad-ips/scoring/lists/admission';
import type { State } from '../../store/state.ts';
import { bundledCountryFile, Mmdb } from '../routing/mmdb.ts';
import type { WithRouting } from '../routing/routing.ts';
import type { Subscription } from './settings.ts';

const STEPS_A_TURN = 1000;

export type RegionParts = Pick<State, 'config'> & WithRouting;

/** An MMDB file cannot be searched by country, so this steps through all its networks. */
async function prefixesIn(countries: readonly string[], file: string): Promise<Prefix[]> {
  const mmdb = new Mmdb(await readFile(file));
  const found: Prefix[] = [];
  let steps = 0;
  for (const space of ['0.0.0.0/0', '2000::/3'].map(toPrefix)) {
    const { family } = space;
    for (let next = space.first, last = lastOf(space); next <= last; ) {
      const { country, length } = mmdb.networkOf(formatAddress(family, next));
      const prefix = prefixAround(family, next, Math.min(length, 64));
      if (country && length <= 64 && countries.includes(country)) found.push(prefix);
      next = lastOf(prefix) + 1n;
      if (++steps % STEPS_A_TURN === 0) await yieldToOthers();
    }
  }
  return found;
}

/** The prefixes of a list's countries and ASes, by local data. */
export async function regionOf({ config, routing }: RegionParts, { countries, asns }: Subscription): Promise<string[]> {
  const ofCountries =
    countries.length > 0 ? await prefixesIn(countries, config.routing.country_mmdb || bundledCountryFile()) : [];
  return ofCountries.concat(asns.flatMap((asn) => routing.prefixesOf(asn).map(toPrefix))).flatMap(admitWhole);
}
