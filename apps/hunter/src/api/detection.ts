export { readAddress } from '../detection/addresses.ts';
export { createDetection } from '../detection/detection.ts';
export type { Access, Detector, Rule } from '../detection/detector.ts';
export { explainLine } from '../detection/explain.ts';
export type { LineReader } from '../detection/reader.ts';
export { DETECTORS } from '../detection/registry.ts';
export { WEB_RULES } from '../detection/web/rules.ts';
export { openPathsOf, siteOf } from '../guard/site.ts';
export { LineSplitter } from '../sources/lines/splitter.ts';
