import { execFile } from 'node:child_process';
import type { Config } from '../config/schema.ts';
import { describeError } from '../text/user-error.ts';
import { createLog, type Log } from './log.ts';
import type { Service } from './service.ts';

const STOP_DEADLINE = 10_000;

export interface DaemonPlan {
  /** Reads and checks the config. It runs again on SIGHUP, and a failure then leaves the old config running. */
  load(): Promise<Config>;
  /** `restart` has the daemon stopped and started again within this process. */
  start(context: { config: Config; log: Log; restart(): void }): Promise<Service>;
}

/** Node cannot write to systemd's datagram socket by itself. The unit needs `NotifyAccess=all`. */
function notifyReady(): void {
  if (process.env.NOTIFY_SOCKET) execFile('systemd-notify', ['--ready'], () => {});
}

/** Starts a daemon, reloads it on SIGHUP, and ends the process on SIGTERM or SIGINT. */
export async function runDaemon({ load, start }: DaemonPlan): Promise<void> {
  let config = await load();
  const log = await createLog(config);
  let service: Service | undefined;
  // One step at a time: a signal that comes during a start waits for it.
  let steps: Promise<void>;
  const queue = (step: () => Promise<void>) => (): void => {
    steps = steps.then(step);
  };

  const switchTo = async (next: Config): Promise<void> => {
    await service?.stop();
    service = undefined;
    log.level = next.global.log_level;
    service = await start({ config: next, log, restart: queue(() => switchTo(config)) });
    config = next;
  };
  const reload = async (): Promise<void> => {
    try {
      await switchTo(await load());
      log.info('reloaded the config');
    } catch (error) {
      log.error(`not reloaded, the old config stays in force: ${describeError(error)}`);
      if (!service) await switchTo(config);
    }
  };
  const stop = async (): Promise<void> => {
    await service?.stop();
    log.info('stopped');
    process.exit(0);
  };

  process.on('SIGHUP', queue(reload));
  for (const signal of ['SIGTERM', 'SIGINT']) {
    process.on(signal, () => {
      setTimeout(() => process.exit(1), STOP_DEADLINE);
      queue(stop)();
    });
  }
  steps = switchTo(config).then(notifyReady);
  await steps;
}
