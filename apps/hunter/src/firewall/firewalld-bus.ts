import { createRequire } from 'node:module';

const SERVICE = 'org.fedoraproject.FirewallD1';
export const ROOT_PATH = '/org/fedoraproject/FirewallD1';
const DEADLINE = 120_000;

/** The part of @homebridge/dbus-native that we use. */
interface Bus {
  connection: { on(event: 'error' | 'end', listener: (error?: Error) => void): void; end(): void };
  invoke(message: object, done: (error: unknown, result: unknown) => void): void;
}

/** firewalld over D-Bus, which takes a fifteenth of the time of firewall-cmd. It connects again after any loss. */
export class FirewalldBus {
  #bus: Bus | undefined;
  readonly #waiting = new Set<(error: Error) => void>();

  /** `method` is relative to the service, as in `ipset.addEntry`. */
  call<Result>(path: string, method: string, signature = '', ...body: unknown[]): Promise<Result> {
    const name = `${SERVICE}.${method}`;
    const dot = name.lastIndexOf('.');
    const message = { destination: SERVICE, path, interface: name.slice(0, dot), member: name.slice(dot + 1) };
    return new Promise((resolve, reject) => {
      const bus = this.#connect();
      const settle = (error: unknown, result?: unknown): void => {
        clearTimeout(timer);
        this.#waiting.delete(settle);
        if (error) reject(new Error(`firewalld: ${(error as Error).message ?? error}`));
        else resolve(result as Result);
      };
      const timer = setTimeout(() => settle(new Error('no answer')), DEADLINE);
      this.#waiting.add(settle);
      bus.invoke(signature ? { ...message, signature, body } : message, settle);
    });
  }

  close(error = new Error('the connection ended')): void {
    this.#bus?.connection.end();
    this.#bus = undefined;
    for (const settle of this.#waiting) settle(error);
  }

  #connect(): Bus {
    if (this.#bus) return this.#bus;
    const bus: Bus = createRequire(import.meta.url)('@homebridge/dbus-native').systemBus();
    for (const event of ['error', 'end'] as const)
      bus.connection.on(event, (error) => this.#bus === bus && this.close(error));
    this.#bus = bus;
    return bus;
  }
}
