const ESCAPE = '\x1b';
const RAW = new RegExp(String.raw`${ESCAPE}\[[\d;]{0,40}[mK]`, 'g');
const FROM_RSYSLOG = /#033\[[\d;]{0,40}[mK]/g;

export function withoutColours(text: string): string {
  return text.includes(ESCAPE) ? text.replace(RAW, '') : text;
}

/** Any client can type rsyslog's form of a colour, so this is only for a message that starts with one. */
export function withoutEscapedColours(message: string): string {
  return message.startsWith('#033[') ? message.replace(FROM_RSYSLOG, '') : withoutColours(message);
}
