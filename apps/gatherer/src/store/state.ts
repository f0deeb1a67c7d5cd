import type { KeyObject } from 'node:crypto';
import { AlertQueue } from '@bad-ips/core/alerts/store/queue';
import type { Config } from '@bad-ips/core/config/schema';
import { type Database, writeTransaction } from '@bad-ips/core/platform/database';
import type { Log } from '@bad-ips/core/platform/log';
import { Replica } from '@bad-ips/core/platform/replica';
import { generateKeys, type KeyPair, signingKey } from '@bad-ips/core/protocol/signing';
import { AllowList, configuredAllowed } from '@bad-ips/core/trust/allow-list';
import { Analyses } from './analyses.ts';
import { Audit } from './audit.ts';
import { BlockPages } from './block-pages.ts';
import { Budgets } from './budgets.ts';
import { CampaignMarks } from './campaign-marks.ts';
import { EngineClaims } from './engine-claims.ts';
import { EvidenceLog } from './evidence.ts';
import { FeedLog } from './feed-log.ts';
import { Figures } from './figures.ts';
import { FleetBlocks } from './fleet-blocks.ts';
import { LocalBlocks, ObservedBlocks } from './local-blocks.ts';
import { Members } from './members.ts';
import { Meta } from './meta.ts';
import { NetworkBlocks } from './network-blocks.ts';
import { Notices } from './notices.ts';
import { Paces } from './paces.ts';
import { PendingReviews } from './pending-reviews.ts';
import { PrefixTable } from './prefix-table.ts';
import { ReportCache } from './report-cache.ts';
import { SetAside } from './set-aside.ts';
import { SourceAnswers } from './source-answers.ts';
import { Visitors } from './visitors.ts';
import { WhoisCache } from './whois-cache.ts';

export interface StateOptions {
  config: Config;
  log: Log;
  now?: () => number;
}

/** The owners of all tables, with the config, the log and the clock. A function picks from it what it uses. */
export class State {
  readonly config: Config;
  readonly log: Log;
  readonly now: () => number;
  readonly db: Database;
  readonly meta: Meta;
  readonly alerts: AlertQueue;
  readonly entries: Replica;
  readonly evidence: EvidenceLog;
  readonly localBlocks: LocalBlocks;
  readonly observedBlocks: ObservedBlocks;
  readonly notices: Notices;
  readonly fleetBlocks: FleetBlocks;
  readonly feedLog: FeedLog;
  readonly members: Members;
  readonly setAside: SetAside;
  readonly audit: Audit;
  readonly paces: Paces;
  readonly visitors: Visitors;
  readonly prefixTable: PrefixTable;
  readonly networkBlocks: NetworkBlocks;
  readonly engineClaims: EngineClaims;
  readonly analyses: Analyses;
  readonly sourceAnswers: SourceAnswers;
  readonly budgets: Budgets;
  readonly pendingReviews: PendingReviews;
  readonly whoisCache: WhoisCache;
  readonly reportCache: ReportCache;
  readonly figures: Figures;
  readonly blockPages: BlockPages;
  readonly campaignMarks: CampaignMarks;
  readonly keys: KeyPair;
  readonly signingKey: KeyObject;
  #allow: { version: string | undefined; from: number; until: number; list: AllowList } | undefined;

  constructor(db: Database, { config, log, now = Date.now }: StateOptions) {
    this.config = config;
    this.log = log;
    this.now = now;
    this.db = db;
    this.meta = new Meta(db);
    this.alerts = new AlertQueue(db, config, now);
    this.entries = new Replica(db, now);
    this.evidence = new EvidenceLog(db, config, now);
    this.localBlocks = new LocalBlocks(db, config, now);
    this.observedBlocks = new ObservedBlocks(db, config, now);
    this.notices = new Notices(db, config, now);
    this.fleetBlocks = new FleetBlocks(db, config, now);
    this.feedLog = new FeedLog(db, config, now);
    this.members = new Members(db, config, now);
    this.setAside = new SetAside(db, config, now);
    this.audit = new Audit(db, config, now);
    this.paces = new Paces(db, config, now);
    this.visitors = new Visitors(db, config, now);
    this.prefixTable = new PrefixTable(db, config, now);
    this.networkBlocks = new NetworkBlocks(db, config, now);
    this.engineClaims = new EngineClaims(db, config, now);
    this.analyses = new Analyses(db, config, now);
    this.sourceAnswers = new SourceAnswers(db, config, now);
    this.budgets = new Budgets(db, config, now);
    this.pendingReviews = new PendingReviews(db, config, now);
    this.whoisCache = new WhoisCache(db, config, now);
    this.reportCache = new ReportCache(db, config, now);
    this.figures = new Figures(db, config, now);
    this.blockPages = new BlockPages(db, config, now);
    this.campaignMarks = new CampaignMarks(db, config, now);
    this.keys = this.meta.get('keys') ?? this.writing(() => this.meta.get('keys') ?? this.#createKeys());
    this.signingKey = signingKey(this.keys);
  }

  /** One write transaction, which a nested call joins. Work that changes entries uses the feed's own. */
  readonly writing = <Result>(work: () => Result): Result => writeTransaction(this.db, work);

  /** One read transaction, so that what is read agrees while another process writes. */
  readonly reading = <Result>(work: () => Result): Result => this.db.transaction(work)();

  isOpen(): boolean {
    return this.db.open;
  }

  allowList(): AllowList {
    const version = this.meta.get('allow_version');
    const now = this.now();
    if (!this.#allow || this.#allow.version !== version || now < this.#allow.from || now >= this.#allow.until) {
      const until = Math.min(...this.entries.list('allow').map((entry) => entry.until ?? Number.POSITIVE_INFINITY));
      const list = new AllowList([...this.entries.allowed(), ...configuredAllowed(this.config)]);
      this.#allow = { version, from: now, until, list };
    }
    return this.#allow.list;
  }

  close(): void {
    this.db.close();
  }

  #createKeys(): KeyPair {
    const keys = generateKeys();
    this.meta.set('keys', keys);
    return keys;
  }
}
