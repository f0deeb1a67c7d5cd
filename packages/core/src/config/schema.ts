import type { ValuesOf } from './fields.ts';
import { alert } from './sections/alerts.ts';
import { bouncers } from './sections/bouncers.ts';
import { detector, rule } from './sections/detection.ts';
import { gatherer, global, hunter } from './sections/fleet.ts';
import { list } from './sections/lists.ts';
import { reportSections } from './sections/reports.ts';
import { reviewSections } from './sections/review.ts';
import { robotSections } from './sections/robots.ts';
import { sourceSections } from './sections/sources.ts';

export const SECTIONS = {
  global,
  hunter,
  ...sourceSections,
  bouncers,
  gatherer,
  ...reviewSections,
  ...robotSections,
  ...reportSections,
};

/** Sections that are written `[kind:NAME]`, as often as needed. */
export const NAMED_SECTIONS = { alert, detector, rule, list };

export type Config = { readonly [Name in keyof typeof SECTIONS]: ValuesOf<(typeof SECTIONS)[Name]> } & {
  readonly [Kind in keyof typeof NAMED_SECTIONS]: ReadonlyMap<
    string,
    ValuesOf<(typeof NAMED_SECTIONS)[Kind]> & { where: string }
  >;
} & {
  readonly files: readonly string[];
  /** The keys of `[hunter]` that were given a value, which a policy leaves alone. */
  readonly hunterKeys: readonly string[];
};
