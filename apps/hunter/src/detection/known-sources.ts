import { DETECTORS } from './registry.ts';

/** Globs of the files that services write themselves. */
export const KNOWN_FILES: string[] = DETECTORS.flatMap(({ files }) => files);

/** Where syslog daemons put what the journal also holds. */
export const SYSLOG_FILES: string[] = ['auth.log', 'secure', 'mail.log', 'maillog', 'syslog', 'messages'].map(
  (name) => `/var/log/${name}`,
);

/** journalctl matches a tag exactly, so the usual suffixes are spelled out. */
export const JOURNAL_IDENTIFIERS: string[] = DETECTORS.flatMap(({ programs, tags = [] }) => [...programs, ...tags]);

export const JOURNAL_UNITS: string[] = DETECTORS.flatMap(({ units }) => units.map((unit) => `${unit}.service`));
