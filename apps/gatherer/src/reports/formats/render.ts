import type { REPORT_FORMATS } from '@bad-ips/core/config/sections/reports';
import type { Report } from '../model.ts';
import { asCsv } from './csv.ts';
import { asHtml } from './html.ts';
import { asText } from './text.ts';

export type ReportFormat = (typeof REPORT_FORMATS)[number];

/** JSON leaves C1 and direction controls raw, and a terminal would act on them. */
function asJson(report: Report): string {
  const escaped = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return `${JSON.stringify(report, null, 2).replace(/[\u007f-\u009f\u2028-\u202e\u2066-\u2069]/g, escaped)}\n`;
}

export const FORMATS: Record<ReportFormat, { extension: string; type: string; render(report: Report): string }> = {
  text: { extension: 'txt', type: 'text/plain', render: asText },
  json: { extension: 'json', type: 'application/json', render: asJson },
  csv: { extension: 'csv', type: 'text/csv', render: asCsv },
  html: { extension: 'html', type: 'text/html', render: asHtml },
};
