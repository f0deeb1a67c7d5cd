export { type AddressAnalysis, analyzeAddress } from '../analyze.ts';
