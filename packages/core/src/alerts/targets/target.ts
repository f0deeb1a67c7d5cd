import type { Config } from '../../config/schema.ts';
import type { OutsideClient } from '../../platform/outside-client.ts';
import type { Message } from '../message.ts';

export type Settings = NonNullable<ReturnType<Config['alert']['get']>>;

export interface Sending {
  message: Message;
  settings: Settings;
  config: Config;
  client: OutsideClient;
}

export interface Target {
  /** The default of `digest_time`, within the service's rate limit. */
  digestTime: number;
  /** Set where a message names every alert in full. */
  mostAlerts?: number;
  /** What its section lacks, if anything. It never quotes a secret. */
  lacks(settings: Settings): string | undefined;
  /** Any error but a Refusal is worth another try. */
  send(sending: Sending): Promise<void>;
}

/** Another try would not help. If it is `final`, no other message would get through either. */
export class Refusal extends Error {
  readonly final: boolean;

  constructor(message: string, final = false) {
    super(message);
    this.final = final;
  }
}

export const OFFLINE = 'offline = 1 allows alerts only to loopback';
