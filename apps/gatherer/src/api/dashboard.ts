export type { activityPage } from '../reports/activity.ts';
export type { HunterSummary, Report, Share } from '../reports/model.ts';
export type { addressPage, auditTrail, blockPage, networkPage } from '../reports/pages.ts';
export type { Count } from '../store/figures.ts';
