export const DEFAULT_EVENTS = ['login', 'notice', 'silent', 'blind', 'firewall', 'campaign', 'siege'] as const;
/** Those that need nobody, so they are opt-in and go last. */
export const ROUTINE_EVENTS = ['block', 'fleet_block'] as const;
export type AlertEvent = (typeof DEFAULT_EVENTS)[number] | (typeof ROUTINE_EVENTS)[number];

/** Something to tell the operator. All text in it may be hostile. */
export interface Alert {
  event: AlertEvent | 'test';
  at: number;
  /** One whole sentence. */
  text: string;
  /** For programs. */
  details: Record<string, string | number | boolean | undefined>;
  /** Of the alerts with one topic only the first is sent, until none has been raised for `quietFor`. */
  once?: { topic: string; quietFor: number };
}

/** An alert about a state that lasts. */
export interface Fault extends Omit<Alert, 'once'> {
  topic: string;
  /** How long it must have been seen before anyone is told. */
  after: number;
}
