import type { Config } from '@bad-ips/core/config/schema';
import { AsDirectory, type AsFacts } from './as-directory.ts';
import { bundledFile, routingFile, WatchedFile } from './files.ts';
import { readLearned } from './learned.ts';
import { bundledCountryFile, Mmdb } from './mmdb.ts';
import { formatSpan, IPV6_BASE, keyOf, type Span, spanAround } from './route-key.ts';
import { type Route, RouteTable } from './route-table.ts';

export type { AsFacts };

const RECHECK_INTERVAL = 1000;

export interface Origin {
  asn?: number;
  asName?: string;
  /** The announced prefix that holds the address. */
  prefix?: string;
  countryCode?: string;
}

export interface SourcedRoute extends Route {
  source: 'mmdb' | 'bgp.tools' | 'bundled' | 'ripestat' | 'rdap';
}

/** What local data says about addresses and ASes. It never waits for the network, and loads its tables on first use. */
export interface Routing {
  originOf(address: string): Origin;
  describe(asn: number): AsFacts;
  prefixesOf(asn: number): string[];
  routeOf(address: string, key: number): SourcedRoute | undefined;
  spansOf(asn: number): Span[];
  /** How many IPv4 addresses the AS announces. */
  sizeOf(asn: number): number;
  /** The holder of a block that only RDAP knows. */
  holderOf(prefix: string): string | undefined;
  /** Looks for replaced files at the next question. */
  recheck(): void;
}

export interface WithRouting {
  routing: Routing;
}

export function openRouting(config: Config): Routing {
  const asTable = (file: Buffer) => new RouteTable(file);
  const asDirectory = (file: Buffer) => new AsDirectory(file);
  const asMmdb = (file: Buffer) => new Mmdb(file);
  const files = {
    ownAsns: new WatchedFile(config.routing.asn_mmdb, asMmdb),
    ownCountries: new WatchedFile(config.routing.country_mmdb, asMmdb),
    routes: new WatchedFile(routingFile(config, 'routes.bin'), asTable),
    counts: new WatchedFile(routingFile(config, 'counts.bin'), asDirectory),
    classes: new WatchedFile(routingFile(config, 'classes.bin'), asDirectory),
    learned: new WatchedFile(routingFile(config, 'learned.json'), readLearned),
  };
  const bundledRoutes = new WatchedFile(bundledFile('routes.bin'), asTable);
  const bundledNames = new WatchedFile(bundledFile('names.bin'), asDirectory);
  const bundledCountries = new WatchedFile(bundledCountryFile(), asMmdb);
  // An MMDB file cannot be searched by AS, so what it says is noted as addresses are looked up.
  const seenInMmdb = new Map<number, AsFacts>();
  let checkedAt = 0;

  function recheck(): void {
    checkedAt = Date.now();
    for (const file of Object.values(files)) file.recheck();
  }

  function current(): typeof files {
    if (Math.abs(Date.now() - checkedAt) > RECHECK_INTERVAL) recheck();
    return files;
  }

  /** Downloaded routes replace the bundled ones, so that a withdrawn route is gone. */
  const mainTable = (): RouteTable | undefined => files.routes.content ?? bundledRoutes.content;

  function tableRoute(key: number): SourcedRoute | undefined {
    const main = mainTable()?.find(key);
    const route = main ?? files.learned.content?.table.find(key);
    if (!route) return undefined;
    const { first, size, asn } = route;
    if (main) return { first, size, asn, source: files.routes.content ? 'bgp.tools' : 'bundled' };
    return { first, size, asn, source: asn ? 'ripestat' : 'rdap' };
  }

  function routeOf(address: string, key: number): SourcedRoute | undefined {
    const own = current().ownAsns.content?.asOf(address);
    const route = tableRoute(key);
    if (!own) return route;
    seenInMmdb.set(own.asn, own.facts);
    if (route?.asn === own.asn) return route;
    const size = 2 ** Math.max(0, (key < IPV6_BASE ? 32 : 48) - own.length);
    return { ...spanAround(key, size), asn: own.asn, source: 'mmdb' };
  }

  function nameOf(asn: number): string | undefined {
    return (
      seenInMmdb.get(asn)?.name ??
      files.classes.content?.get(asn)?.name ??
      bundledNames.content?.get(asn)?.name ??
      files.learned.content?.lessons.find((lesson) => lesson.asn === asn)?.name
    );
  }

  function spansOf(asn: number): Span[] {
    if (!asn) return [];
    const learned = current().learned.content?.table.spansOf(asn) ?? [];
    const main = mainTable();
    return [...(main?.spansOf(asn) ?? []), ...learned.filter(({ first }) => !main?.find(first))];
  }

  return {
    originOf(address) {
      const key = keyOf(address);
      if (key < 0) return {};
      const origin: Origin = {};
      const route = routeOf(address, key);
      if (route) origin.prefix = formatSpan(route);
      if (route?.asn) origin.asn = route.asn;
      const name = origin.asn && nameOf(origin.asn);
      if (name) origin.asName = name;
      const country = files.ownCountries.content?.countryOf(address) ?? bundledCountries.content?.countryOf(address);
      if (country) origin.countryCode = country;
      return origin;
    },
    describe(asn) {
      const classes = current().classes.content;
      const counts = files.counts.content;
      return {
        name: nameOf(asn),
        class: classes?.get(asn)?.class ?? seenInMmdb.get(asn)?.class ?? (classes && 'Unknown'),
        routes: counts?.get(asn)?.routes,
      };
    },
    prefixesOf: (asn) => spansOf(asn).map(formatSpan),
    routeOf,
    spansOf,
    sizeOf: (asn) => mainTable()?.sizeOf(asn) ?? 0,
    holderOf: (prefix) => current().learned.content?.lessons.find(({ prefixes }) => prefixes.includes(prefix))?.name,
    recheck,
  };
}
