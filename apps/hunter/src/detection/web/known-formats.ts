import type { Access, Detector } from '../detector.ts';
import { parseCombined } from './formats.ts';
import { parseJsonAccess } from './json-access.ts';
import type { AccessParser } from './pasted/directives.ts';
import { parseProxyManager } from './proxy-manager.ts';

/** Every format of nginx and Apache that is read with no config. */
export function parseKnownFormat(text: string, start: number): Access | undefined {
  return parseCombined(text, start) ?? parseProxyManager(text, start) ?? parseJsonAccess(text, start);
}

/** The detectors, with the operator's formats tried first by those that read the formats above. */
export function alsoReading(pasted: AccessParser | undefined, detectors: readonly Detector[]): readonly Detector[] {
  if (!pasted) return detectors;
  const access: AccessParser = (text, start) => pasted(text, start) ?? parseKnownFormat(text, start);
  return detectors.map((each) => (each.access === parseKnownFormat ? { ...each, access } : each));
}
