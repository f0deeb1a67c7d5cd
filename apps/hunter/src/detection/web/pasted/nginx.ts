import { UserError } from '@bad-ips/core/text/user-error';
import { byName, CLIENT_WORD, LOCAL_TIME, METHOD, NUMBER, NUMBERS, type Part, STATUS, WORD } from './parts.ts';

const VARIABLES = byName({
  remote_addr: { role: 'peer', shape: WORD },
  'http_x_forwarded_for proxy_add_x_forwarded_for': { role: 'forwardedFor' },
  time_local: { role: 'time', shape: LOCAL_TIME },
  time_iso8601: { role: 'time', shape: String.raw`\d{4}-\d\d-\d\dT[\d:]{8}[+-]\d\d:\d\d` },
  msec: { role: 'time', shape: NUMBER },
  request: { role: 'request' },
  request_method: { role: 'method', shape: METHOD },
  request_uri: { role: 'url' },
  'uri document_uri': { role: 'path' },
  'args query_string': { role: 'query' },
  status: { role: 'status', shape: STATUS },
  'body_bytes_sent bytes_sent': { role: 'size', shape: NUMBER },
  remote_user: { role: 'user' },
  http_referer: { role: 'referrer' },
  http_user_agent: { role: 'agent' },
  'host server_name': { shape: CLIENT_WORD },
  is_args: { shape: '\\??' },
  'remote_port server_port request_time request_length connection connection_requests pid gzip_ratio': {
    shape: NUMBER,
  },
  'upstream_status upstream_response_time upstream_connect_time upstream_header_time upstream_response_length': {
    shape: NUMBERS,
  },
  'scheme https hostname server_addr realip_remote_addr proxy_protocol_addr request_id pipe': { shape: WORD },
  'ssl_protocol ssl_cipher upstream_cache_status': { shape: WORD },
});

/** The words after `log_format`: a name, perhaps `escape=`, and the pieces of the format. */
export function nginxParts([, ...words]: readonly string[]): Part[] {
  if (words[0] === 'escape=none')
    throw new UserError("with escape=none, a client's text could pass for the address; take it out");
  const format = words.slice(words[0]?.startsWith('escape=') ? 1 : 0).join('');
  return format
    .split(/(\$\w+|\$\{\w+\})/)
    .map((name, i) => (i % 2 === 0 ? name : { name, ...VARIABLES.get(name.replace(/[${}]/g, '').toLowerCase()) }));
}
