export { buildReport } from '../reports/build.ts';
export { FORMATS, type ReportFormat } from '../reports/formats/render.ts';
export { lifeCycleSection } from '../reports/formats/sections.ts';
export { sectionAsText } from '../reports/formats/text.ts';
export { lifeCycleOf } from '../reports/life-cycle.ts';
export type { LifeCycle } from '../reports/model.ts';
