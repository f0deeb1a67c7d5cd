export { type AddressAnalysis, analyzeAddress } from '../review/analyze.ts';
