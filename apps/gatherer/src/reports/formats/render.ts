import type { REPORT_FORMATS } from '@bad-ips/core/config/sections/reports';
import { toJson } from '@bad-ips/core/text/json';
import type { Report } from '../model.ts';
import { asCsv } from './csv.ts';
import { asHtml } from './html.ts';
import { asText } from './text.ts';

export type ReportFormat = (typeof REPORT_FORMATS)[number];

export const FORMATS: Record<ReportFormat, { extension: string; type: string; render(report: Report): string }> = {
  text: { extension: 'txt', type: 'text/plain', render: asText },
  json: { extension: 'json', type: 'application/json', render: (report) => `${toJson(report, 2)}\n` },
  csv: { extension: 'csv', type: 'text/csv', render: asCsv },
  html: { extension: 'html', type: 'text/html', render: asHtml },
};
