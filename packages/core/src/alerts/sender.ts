import type { Config } from '../config/schema.ts';
import { isLoopbackHost } from '../net/loopback.ts';
import { OutsideClient } from '../platform/outside-client.ts';
import type { Service } from '../platform/service.ts';
import type { Message } from './message.ts';
import { TARGETS } from './targets/registry.ts';
import type { Settings } from './targets/target.ts';

export interface Sender extends Service {
  send(message: Message): Promise<void>;
}

/** Makes single tries at one destination. Neither `offline` nor a proxy stands between it and loopback. */
export function openSender(config: Config, settings: Settings): Sender {
  const host = settings.url ? new URL(settings.url).hostname : '';
  const client = isLoopbackHost(host)
    ? new OutsideClient({ ...config, global: { ...config.global, offline: false } }, [host])
    : new OutsideClient(config);
  return {
    send: (message) => TARGETS[settings.type].send({ message, settings, config, client }),
    stop: () => client.stop(),
  };
}
