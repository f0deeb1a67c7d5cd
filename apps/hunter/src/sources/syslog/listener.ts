import { canonicalAddress } from '@bad-ips/core/net/address';
import { toPrefix } from '@bad-ips/core/net/prefix';
import { PrefixTable } from '@bad-ips/core/net/prefix-table';
import { describeError } from '@bad-ips/core/text/user-error';
import type { FollowerOptions, SourceKind } from '../source.ts';
import { Inbox } from './inbox.ts';
import { type SyslogListener, syslogListeners } from './settings.ts';
import { openTcp, openTls, openUdp, type Port, type Reception } from './transports.ts';

/** `open` tries again after any failure. */
function listen({ source, transport, endpoint }: SyslogListener, options: FollowerOptions) {
  const { config, news } = options;
  const senders = new PrefixTable<true>();
  for (const each of config.syslog.senders) senders.set(toPrefix(each), true);
  const inbox = new Inbox(source, options);
  const reception: Reception = {
    endpoint,
    inbox,
    refuse: (sender, why) => news.refuse(source, sender, why),
    admit(address = '') {
      const sender = canonicalAddress(address.replace(/%.*/, ''));
      if (sender && senders.lookup(sender)) return sender;
      if (sender) news.refuse(source, sender, 'it is not in [syslog] senders');
      return undefined;
    },
  };
  const openPort = { udp: openUdp, tcp: openTcp, tls: () => openTls(reception, config.syslog) }[transport];
  let port: Port | undefined;
  let error: string | undefined;
  const state = () => ({ source, error: error ?? inbox.error });
  const shut = (): void => {
    port?.close();
    port = undefined;
  };
  const settle = (problem?: unknown): void => {
    error = problem === undefined ? undefined : describeError(problem);
    if (error) shut();
    news.tell(source, state());
  };
  return {
    state,
    open() {
      if (port) return news.tell(source, state());
      try {
        port = openPort(reception);
        port.events.on('listening', settle).on('error', settle);
      } catch (problem) {
        settle(problem);
      }
    },
    close() {
      shut();
      inbox.close();
    },
  };
}

export const syslog: SourceKind = {
  // A listener adds to this host's own logs, which are still to be found.
  namedIn: () => [],
  follow(options) {
    const listeners = syslogListeners(options.config).map((each) => listen(each, options));
    if (listeners.length === 0) return undefined;
    return {
      poll() {},
      survey() {
        for (const each of listeners) each.open();
      },
      states: () => listeners.map((each) => each.state()),
      past: () => [],
      close() {
        for (const each of listeners) each.close();
      },
    };
  },
};
