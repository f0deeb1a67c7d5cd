export type { addressPage, auditTrail, blockPage, networkPage } from '../http/queries.ts';
export type { Count, HunterSummary, Report, Share } from '../reports/model.ts';
