import type { Config } from '@bad-ips/core/config/schema';
import { stateDir } from '@bad-ips/core/config/state-dir';
import { createLog } from '@bad-ips/core/platform/log';
import { describeNotice } from '@bad-ips/core/protocol/notice';
import { counted } from '@bad-ips/core/text/counted';
import { formatDuration, formatLasting, isForEver } from '@bad-ips/core/text/duration';
import type { GathererStatus, HunterCondition } from '@bad-ips/gatherer/api/status';
import { describeFile } from '@bad-ips/hunter/api/sources';
import type { HunterStatusReport } from '@bad-ips/hunter/api/state';
import type { Command } from 'commander';
import { hasRole } from '../roles.ts';
import { hanging, labelled, printFitted } from '../terminal/fit.ts';
import { configOf } from '../terminal/options.ts';
import { type Format, notice, print, printJson, someOf } from '../terminal/print.ts';
import { describeDifferences } from './differences.ts';

export async function readHunterStatus(config: Config): Promise<HunterStatusReport | null> {
  if (!hasRole(config, 'hunter')) return null;
  const { openState, hunterStatus } = await import('@bad-ips/hunter/api/state');
  return hunterStatus(config, openState(config));
}

export async function readGathererStatus(config: Config): Promise<GathererStatus | null> {
  if (!hasRole(config, 'gatherer')) return null;
  const { openGatherer } = await import('@bad-ips/gatherer/api/state');
  const { gathererStatus } = await import('@bad-ips/gatherer/api/status');
  return gathererStatus(openGatherer({ config, log: await createLog(config) }));
}

type Row = [label: string, text: string];

/** What one part of the product adds to `status`. */
interface Section {
  /** Each needs a person, and is printed first. */
  problems?: string[];
  rows?: Row[];
  /** Names for the one line of all that is off. */
  off?: string[];
}

type Role = HunterStatusReport | GathererStatus;

function daemon({ running, problems }: Role, name: string): Section {
  return { problems: running ? problems : [`the ${name} is not running`] };
}

function conditionOf({ silent, rateLimited, status, faults }: HunterCondition): string {
  if (silent) return 'silent';
  if (faults.length > 0) return faults.map(({ kind, detail }) => `${kind}: ${detail}`).join('; ');
  if (status?.dryRun) return 'dry run: it blocks nobody';
  return rateLimited ? 'past its rate limit' : 'ok';
}

function sieges(status: Role): Section {
  const lasting = (until: number): string =>
    isForEver(until - Date.now()) ? '' : `; challenged ${formatLasting(until - Date.now())}`;
  const effect = (until: number): string =>
    status.paused ? '; nobody is challenged during the pause' : lasting(until);
  return { rows: status.sieges.map(({ reason, until }) => ['siege', `${reason}${effect(until)}`]) };
}

const HUNTER_SECTIONS: ((status: HunterStatusReport) => Section)[] = [
  (status) => daemon(status, 'hunter'),
  ({ firewall }) => ({
    rows: [
      [
        'firewall',
        !firewall || firewall.backEnd === 'none'
          ? 'none: it only watches'
          : `${firewall.backEnd}, ${counted(firewall.entries, 'entry', 'entries')}`,
      ],
      ...(firewall?.notes ?? []).map((note): Row => ['', note]),
    ],
  }),
  ({ blocks }) => ({ rows: [['blocks', `${blocks}`]] }),
  sieges,
  ({ lists, listsFit }) => ({
    problems: listsFit ? [] : ['the lists exceed half of max_firewall_entries; the rest is not dropped'],
    rows: lists.map(({ name, detail }) => [`list ${name}`, detail]),
  }),
  ({ name, feedPosition, outboxDepth }) =>
    name ? { rows: [['fleet', `at feed message ${feedPosition}, ${outboxDepth} events waiting`]] } : { off: ['fleet'] },
  ({ sources }) => ({
    rows: sources.map(({ source, error, lines, recognised, cutOff }) => [
      'source',
      `${describeFile(source)}: ${error ?? `${counted(lines, 'line')} since start, ${recognised} recognised`}${cutOff ? `; a pattern was cut off ${cutOff} time(s), see the log` : ''}`,
    ]),
  }),
];

const GATHERER_SECTIONS: ((status: GathererStatus) => Section)[] = [
  (status) => daemon(status, 'gatherer'),
  ({ running, hunters }) => {
    // A gatherer that is stopped hears nobody.
    const silent = running ? hunters.filter((each) => each.silent).map(({ name }) => name) : [];
    const unwell = hunters.filter((each) => !each.silent && (each.faults.length > 0 || each.rateLimited));
    return {
      problems: [
        ...(silent.length > 0 ? [`no word from ${someOf(silent)}; run \`bad_ips doctor\` there`] : []),
        ...unwell.map((each) => `hunter ${each.name}: ${conditionOf(each)}`),
      ],
    };
  },
  ({ blocks, flagged, networks }) => ({
    rows: [['fleet blocks', `${blocks}, of which ${flagged} flagged; ${counted(networks, 'network')}`]],
  }),
  sieges,
  ({ queueDepth, setAside }) => ({
    rows: [['queue', `${queueDepth} batches waiting, ${setAside} messages set aside`]],
  }),
  ({ hunters }) => ({ rows: [['differing', describeDifferences(hunters)]] }),
  ({ lists }) => ({
    problems: lists.flatMap(({ name, error }) => (error ? `list ${name}: ${error}` : [])),
    rows: lists.map(({ name, on, detail }) => [`list ${name}`, `${on ? 'on' : 'off'}: ${detail}`]),
  }),
  ({ review }) => ({
    problems: review.filter(({ failing }) => failing).map(({ name, detail }) => `${name}: ${detail}`),
    rows: review.filter(({ on }) => on).map(({ name, detail }) => [name, `on: ${detail}`]),
    off: review.filter(({ on }) => !on).map(({ name }) => name),
  }),
];

function printRows(rows: Row[]): void {
  for (const line of labelled(rows)) print(line);
}

function printNeeds(roles: { status: Role; sections: Section[] }[]): void {
  const paused = roles.find(({ status }) => status.paused)?.status;
  const span = paused?.pausedUntil
    ? `for another ${formatDuration(paused.pausedUntil - Date.now())}`
    : 'until `bad_ips resume`';
  const problems = [
    ...(paused ? [`the fleet is paused, and enforces no block ${span}`] : []),
    ...roles.flatMap(({ sections }) => sections.flatMap((section) => section.problems ?? [])),
  ];
  const notices = roles.flatMap(({ status }) => status.notices.map((each) => describeNotice(each)));
  const rows = [
    ...[...new Set(problems)].map((text): Row => ['PROBLEM', text]),
    ...[...new Set(notices)].map((text): Row => ['notice', text]),
  ];
  print(rows.length > 0 ? 'Needs action:' : 'Nothing needs action.');
  if (rows.length > 0) printRows(rows);
}

function printRole(title: string, { running, paused }: Role, sections: Section[]): void {
  print(`\n${title}: ${running ? 'running' : 'not running'}${paused ? ', paused' : ''}`);
  printRows(sections.flatMap((section) => section.rows ?? []));
}

function printHunters(hunters: HunterCondition[]): void {
  print('');
  printFitted([
    ['HUNTER', 'LAST SEEN', 'FIREWALL', 'FEED LAG', 'OUTBOX', 'STATE'],
    ...hunters.map((hunter) => [
      hunter.name,
      hunter.lastSeen ? `${formatDuration(Date.now() - hunter.lastSeen)} ago` : 'never',
      hunter.status?.firewall ?? '-',
      hunter.lag,
      hunter.status?.outboxDepth ?? '-',
      conditionOf(hunter),
    ]),
  ]);
}

function printStatus(hunter: HunterStatusReport | null, gatherer: GathererStatus | null): void {
  const roles = [
    hunter && {
      title: hunter.name ? `Hunter ${hunter.name}` : 'Hunter',
      status: hunter,
      sections: HUNTER_SECTIONS.map((section) => section(hunter)),
    },
    gatherer && {
      title: 'Gatherer',
      status: gatherer,
      sections: GATHERER_SECTIONS.map((section) => section(gatherer)),
    },
  ].filter((role) => role !== null);
  printNeeds(roles);
  for (const { title, status, sections } of roles) printRole(title, status, sections);
  if (gatherer?.hunters.length) printHunters(gatherer.hunters);
  const off = roles.flatMap(({ sections }) => sections.flatMap((section) => section.off ?? []));
  if (off.length > 0) {
    print('');
    print(hanging('Off: ', off.join(', ')));
  }
}

export async function showStatus({ format }: { format: Format }, command: Command): Promise<void> {
  const config = await configOf(command);
  const hunter = await readHunterStatus(config);
  const gatherer = await readGathererStatus(config);
  if (format === 'json') printJson({ hunter, gatherer });
  else if (hunter || gatherer) printStatus(hunter, gatherer);
  if (!hunter && !gatherer) notice(`Nothing has run with the state folder ${stateDir(config)}. Start with: bad_ips up`);
}
