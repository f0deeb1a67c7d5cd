export type { addressPage, auditTrail, blockPage, networkPage } from '../reports/pages.ts';
export type { Count, HunterSummary, Report, Share } from '../reports/model.ts';
