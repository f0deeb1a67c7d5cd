export const PROTOCOLS = ['tcp', 'udp'] as const;
export type Protocol = (typeof PROTOCOLS)[number];

/** Such as `22/tcp`. */
export type Port = `${number}/${Protocol}`;

export const LAST_PORT = 65_535;
/** In one list. Each costs the firewall a rule or an entry. */
export const MOST_PORTS = 64;

/** A bare number stands for both protocols. */
export function parsePorts(text: string): Port[] | undefined {
  const [, digits, named] = /^(\d{1,5})(?:\/(tcp|udp))?$/.exec(text.toLowerCase()) ?? [];
  const number = Number(digits);
  if (!(number >= 1 && number <= LAST_PORT)) return undefined;
  return PROTOCOLS.filter((each) => each === (named ?? each)).map((each): Port => `${number}/${each}`);
}

export function partsOf(port: Port): { number: number; protocol: Protocol } {
  return { number: Number.parseInt(port, 10), protocol: port.endsWith('tcp') ? 'tcp' : 'udp' };
}

/** Each once, the lowest first. */
export function sortPorts(ports: Iterable<Port>): Port[] {
  return [...new Set(ports)].sort().sort((a, b) => partsOf(a).number - partsOf(b).number);
}
