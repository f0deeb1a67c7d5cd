const HEX = '[0-9A-Fa-f]';
const QUAD = String.raw`[0-9]{1,3}(?:\.[0-9]{1,3}){3}`;
// The look-arounds keep a pattern such as .*<ADDR> from taking a part of an address, which is someone else's.
const IP4 = String.raw`(?:::[fF]{4}:)?(?=[0-9])(?<![0-9])(?<![0-9]\.)(?P<ip4>${QUAD})(?![0-9]|\.[A-Za-z])`;
const NOT_IN_IP6 = [HEX, '::', ...[1, 2, 3, 4].map((length) => String.raw`(?<![\w.])${HEX}{${length}}:`)]
  .map((before) => `(?<!${before})`)
  .join('');
const IP6 = String.raw`(?=${HEX}{0,4}:)${NOT_IN_IP6}(?P<ip6>(?:${HEX}{1,4}::?|::){1,7}(?:${QUAD}|${HEX}{1,4}|(?<=::)(?!:)))(?!${HEX}|\.[0-9]+\.[0-9])`;
const DNS = String.raw`(?<![^\W_])(?<![0-9]\.)(?P<dns>[\w.^-]*\w)`;
const ADDR = String.raw`\[?(?:${IP4}|${IP6})\]?`;
const PARTS: Record<string, string> = {
  IP4,
  IP6,
  DNS,
  ADDR,
  HOST: `(?:${ADDR}|${DNS})`,
  PORT: String.raw`(?P<port>\w+)`,
};

/** Turns fail2ban's tags into groups. */
export function withGroups(pattern: string, takesNames: boolean): string {
  let skips = 0;
  const open = new Set<string>();
  const plain = pattern.replace(/<F-ID>(<(?:ADDR|HOST|IP4|IP6)>)<\/F-ID>/g, '$1');
  return plain.replace(/(?<!\(\?P)<(\/?)(F-)?([A-Z\d_-]+)(\/?)>/g, (tag, closes, custom, name: string, empty) => {
    if (custom && name === 'ID') throw new Error(`${tag} is not supported: only addresses are blocked`);
    if (name === 'CIDR' || name === 'SUBNET')
      throw new Error(`${tag} is not supported: a log line cannot block a network`);
    if (closes) return custom && open.has(name) ? ')' : tag;
    if (custom && !empty) {
      open.add(name);
      return `(?P<${name.toLowerCase()}>`;
    }
    if (tag === '<SKIPLINES>') return String.raw`\n(?P<skiplines${skips++}>(?:.*\n)*?)`;
    if (tag === '<PORT>') return tag;
    return name === 'HOST' && !takesNames ? ADDR : (PARTS[name] ?? tag);
  });
}
