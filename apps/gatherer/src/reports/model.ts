import type { HostFault } from '@bad-ips/core/protocol/faults';
import type { ListedNotice } from '@bad-ips/core/protocol/notice';
import type { Why } from '@bad-ips/core/protocol/why';
import type { BadAsn } from '@bad-ips/scoring/asn/bad-asn';
import type { HunterCondition } from '../members/conditions.ts';
import type { Differences } from '../members/differences.ts';
import type { BlockedAddress, Count } from '../store/figures.ts';

export interface ReportRequest {
  title?: string;
  /** Countries, ASes and offenders cover this much of the past, in place of the blocks in force. */
  history?: number;
  /** The span of "recent activity". Unset: 24 hours. */
  recent?: number;
  country?: boolean;
  trends?: boolean;
  offenders?: boolean;
  recommendations?: boolean;
  /** Lists every address, as the CSV does. */
  addresses?: boolean;
}

export interface HunterSummary extends HunterCondition, Differences {
  /** Its own blocks in force. */
  blocked: number;
  services: Count[];
  lastDay: number;
  latest: { target: string; service: string; at: number } | null;
  warnings: (
    | 'silent'
    | 'under heavy attack'
    | 'blocking everything'
    | 'rate-limited'
    | 'dry run'
    | HostFault['kind']
  )[];
}

export interface Share {
  code: string;
  name: string;
  addresses: number;
  percent: number;
}

export interface Trends {
  days: Count[];
  /** The last 24 hours, oldest first. */
  hours: Count[];
  /** Blocks by weekday (Monday first) and hour, in UTC. */
  heatMap: number[][];
  /** `before` is the same span just before. */
  services: (Count & { before: number })[];
}

export interface LifeCycle extends Pick<Why, 'blocked' | 'by'> {
  target: string;
  firstSeen: { at: number; hunter: string } | null;
  totalBlocks: number;
  services: Count[];
  lastBlocked: number | null;
  expires: number | null;
  asn: number | null;
  countryCode: string | null;
  whois: string | null;
  verdict: string | null;
  confidence: number | null;
  reason: string | null;
  /** Hunters that confirmed the fleet block in force. */
  propagated: { confirmed: number; hunters: number } | null;
}

export interface AddressRow extends BlockedAddress {
  badAsn: BadAsn | null;
}

/** Every format is drawn from this. */
export interface Report {
  title: string;
  generatedAt: number;
  paused: boolean;
  hunters: HunterSummary[];
  notices: ListedNotice[];
  totals: {
    uniqueAddresses: number;
    blocks: number;
    averagePerHunter: number;
    mostActive: Count | null;
    fleetBlocks: number;
    flagged: number;
  };
  recent: { span: number; added: number; expired: number; net: number };
  history?: { span: number; blocks: number; addresses: number };
  countries?: Share[];
  networks?: Share[];
  trends?: Trends;
  offenders?: LifeCycle[];
  recommendations?: string[];
  addresses?: AddressRow[];
}
