import type { Config } from '@bad-ips/core/config/schema';
import { parseTarget } from '@bad-ips/core/net/target';
import { createLog } from '@bad-ips/core/platform/log';
import { formatLasting } from '@bad-ips/core/text/duration';
import { UserError } from '@bad-ips/core/text/user-error';
import type { NetworkRow } from '@bad-ips/gatherer/api/orders';
import { type Format, notice, print, printJson, printTable, someOf } from '../terminal/print.ts';

interface NetworkOptions {
  blocked?: boolean;
  limit: string;
  format: Format;
}

function cellsOf({ network, asn, name, badness, threshold, until, dropped, reasons }: NetworkRow): string[] {
  const state = until ? `${dropped ? 'dropped' : 'refused'} ${formatLasting(until - Date.now())}` : '-';
  return [
    network,
    asn ? `AS${asn}` : '-',
    name?.slice(0, 30) ?? '-',
    `${badness}/${threshold}`,
    state,
    reasons.join('; '),
  ];
}

export async function showNetworks(config: Config, text: string | undefined, options: NetworkOptions): Promise<void> {
  if (!/^[1-9]\d*$/.test(options.limit)) throw new UserError('--limit takes a whole number of at least 1');
  const target = text === undefined ? undefined : parseTarget(text);
  const { openGatherer } = await import('@bad-ips/gatherer/api/state');
  const { describeNetwork, listCrawlers, listNetworks, listSieges } = await import('@bad-ips/gatherer/api/orders');
  const gatherer = openGatherer({ config, log: await createLog(config) });
  try {
    const found = target
      ? describeNetwork(gatherer, target)
      : { networks: listNetworks(gatherer), crawlers: listCrawlers(gatherer), prefixes: undefined };
    const wanted = found.networks.filter(({ blocked }) => blocked || !options.blocked);
    const networks = wanted.slice(0, Number(options.limit));
    const sieges = target ? [] : listSieges(gatherer);
    if (options.format === 'json') return printJson({ ...found, networks, sieges });
    if (networks.length === 0)
      notice(
        options.blocked
          ? 'No network is blocked.'
          : `No badness is on record${found.crawlers.length > 0 ? ' for any network' : ''}.`,
      );
    else printTable([['NETWORK', 'AS', 'NAME', 'BADNESS', 'BLOCK', 'REASONS'], ...networks.map(cellsOf)]);
    if (wanted.length > networks.length) notice(`${wanted.length - networks.length} more; raise --limit to see them.`);
    if (found.crawlers.length > 0) {
      const rows = found.crawlers.map(({ name, asn, prefixes, until, reason }) => [
        name,
        asn ? `AS${asn}` : '-',
        someOf(prefixes),
        `refused ${formatLasting(until - Date.now())}`,
        reason,
      ]);
      print('');
      printTable([['CRAWLER', 'AS', 'ONLY IN', 'BLOCK', 'REASONS'], ...rows]);
    }
    if (sieges.length > 0) {
      const rows = sieges.map(({ path, site, hunter, until, reason }) => [
        `${site}${path}`,
        hunter,
        `strangers are challenged ${formatLasting(until - Date.now())}`,
        reason,
      ]);
      print('');
      printTable([['SIEGE', 'SEEN BY', 'EFFECT', 'REASON'], ...rows]);
    }
    if (found.prefixes?.length) print(`\nPrefixes of the AS: ${found.prefixes.join(' ')}`);
  } finally {
    gatherer.close();
  }
}
