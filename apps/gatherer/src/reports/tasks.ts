import { activityPage } from './activity.ts';
import type { ReportParts } from './build.ts';
import { buildReport } from './build.ts';
import { FORMATS, type ReportFormat } from './formats/render.ts';
import type { ReportRequest } from './model.ts';
import { addressPage, auditTrail, blockPage, networkPage } from './pages.ts';
import { runSchedule } from './schedule.ts';

function renderReport(parts: ReportParts, { format, ...request }: ReportRequest & { format: ReportFormat }) {
  return FORMATS[format].render(buildReport(parts, { ...request, addresses: format === 'csv' }));
}

/** What a report thread can be asked. */
export const TASKS = {
  schedule: runSchedule,
  report: renderReport,
  activity: activityPage,
  blocks: blockPage,
  address: addressPage,
  networks: networkPage,
  audit: auditTrail,
};

export type Tasks = typeof TASKS;
