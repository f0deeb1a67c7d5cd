import { writeFileSync } from 'node:fs';
import { extname } from 'node:path';
import type { Config } from '@bad-ips/core/config/schema';
import { REPORT_FORMATS } from '@bad-ips/core/config/sections/reports';
import { stateDir } from '@bad-ips/core/config/state-dir';
import { addressOf, asNumberOf, parseTarget } from '@bad-ips/core/net/target';
import { createLog } from '@bad-ips/core/platform/log';
import { parseDuration } from '@bad-ips/core/text/duration';
import { toJson } from '@bad-ips/core/text/json';
import { describeError, UserError } from '@bad-ips/core/text/user-error';
import type { LifeCycle } from '@bad-ips/gatherer/api/reports';
import {
  buildReport,
  FORMATS,
  lifeCycleOf,
  lifeCycleSection,
  type ReportFormat,
  sectionAsText,
} from '@bad-ips/gatherer/api/reports';
import { type Gatherer, openGatherer, scratchGatherer } from '@bad-ips/gatherer/api/state';
import { formatWhy, readWhy } from '../operator/why.ts';
import { hasRole } from '../roles.ts';
import { notice } from '../terminal/print.ts';

interface Options extends Partial<Record<'detailed' | 'whois' | 'country' | 'trends', boolean>> {
  address?: string;
  history?: string;
  export?: string;
  format?: ReportFormat;
}

function formatOf({ format, export: file }: Options): ReportFormat {
  if (format || !file) return format ?? 'text';
  const byName = REPORT_FORMATS.find((each) => `.${FORMATS[each].extension}` === extname(file).toLowerCase());
  if (!byName) throw new UserError(`cannot tell the format of ${file}; end it in .csv, .json, .html or .txt`);
  return byName;
}

async function withWhois(gatherer: Gatherer, lives: LifeCycle[]): Promise<LifeCycle[]> {
  if (gatherer.config.global.offline) {
    notice('offline = 1, so whois comes from the cache alone.');
    return lives;
  }
  const { lookUpWhois } = await import('@bad-ips/gatherer/api/whois');
  const unknown = lives.filter(({ whois, target }) => !whois && !asNumberOf(target));
  let done = 0;
  await Promise.all(
    unknown.map(async ({ target }) => {
      const outcome = await lookUpWhois(gatherer, addressOf(target)).then(
        (record) => record?.organization ?? 'not registered',
        (error) => `no answer (${describeError(error)})`,
      );
      notice(`whois ${++done}/${unknown.length} ${target}: ${outcome}`);
    }),
  );
  return lives.map(({ target }) => lifeCycleOf(gatherer, target));
}

async function render(gatherer: Gatherer, options: Options): Promise<string> {
  const { address, detailed, whois = detailed, country = detailed, trends = detailed } = options;
  const format = formatOf(options);
  const history = options.history === undefined ? undefined : parseDuration(options.history);
  if (options.history !== undefined && !history) throw new UserError('--history takes a duration such as 24h or 7d');
  const offenders = address ? [lifeCycleOf(gatherer, parseTarget(address))] : undefined;
  if (address && offenders && (format === 'text' || format === 'json')) {
    const why = await readWhy(gatherer.config, address);
    // On a hunter's host the life cycle is empty, and only `why` knows of the blocks.
    const expires = why.blocked ? Math.max(...why.by.map(({ until }) => until)) : null;
    const lives = (whois ? await withWhois(gatherer, offenders) : offenders).map((life) => ({
      ...life,
      ...why,
      expires,
    }));
    return `${lives.map((life) => (format === 'json' ? toJson(life, 2) : `${sectionAsText(lifeCycleSection(life))}\n\n${formatWhy(why)}`))}\n`;
  }
  const model = buildReport(gatherer, {
    title: detailed ? 'Detailed' : 'Status',
    history,
    country,
    trends: trends || history !== undefined,
    offenders: whois,
    recommendations: detailed,
    addresses: format === 'csv' && !address,
  });
  if (offenders) model.offenders = offenders;
  if (whois) model.offenders = await withWhois(gatherer, model.offenders ?? []);
  return FORMATS[format].render(model);
}

export async function report(config: Config, options: Options): Promise<void> {
  const stored = hasRole(config, 'gatherer');
  if (!stored) notice(`No gatherer was set up in ${stateDir(config)}, so the fleet's history is empty.`);
  const gatherer = (stored ? openGatherer : scratchGatherer)({ config, log: await createLog(config) });
  const output = await render(gatherer, options).finally(() => gatherer.close());
  if (!options.export) return void process.stdout.write(output);
  writeFileSync(options.export, output);
  notice(`Wrote ${options.export}`);
}
