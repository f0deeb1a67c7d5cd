import { parseConfig } from '@bad-ips/core/config/load';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { createDetection } from '../../dist/detection/detection.js';
import { backtracksTooMuch } from './backtracking.js';
import { CLIENT, readerOf, VICTIM } from './samples.js';

const configOf = (directive) => `[hunter]\naccess_log_formats = ${directive}\n`;
const nginx = (format) => `log_format mine '${format}';`;

test.each([
  [
    String.raw`LogFormat "%v:%p %t %a %l %u \"%r\" %>s %O \
       \"%{User-Agent}i\" \"%{Referer}i\" %D" mine  # the usual`,
    String.raw`example.org:443 [03/Mar/2025:11:00:00 +0100] ${CLIENT} - "" "GET /.env?a HTTP/1.1" 404 153 "a \"b\"" "-" 17`,
    { size: 153, bare: false, user: '', agent: String.raw`a \"b\"` },
  ],
  [
    String.raw`LogFormat "%{%Y-%m-%dT%T%z}t\t%h\t%m\t%U\t%q\t%s\t%b"`,
    `2025-03-03T11:00:00+0100\t${CLIENT}\tGET\t/.env\t?a\t404\t-`,
    { size: 0, bare: true },
  ],
  ['LogFormat "%{msec}t %h %m %U%q %s %b" short', `1740996000000 ${CLIENT} GET /.env?a 404 9`, { size: 9, bare: true }],
  [
    nginx('$msec $remote_addr "$request_method $scheme://$host$uri$is_args$args $server_protocol" $status'),
    `1740996000.000 ${CLIENT} "GET https://example.org/.env?a HTTP/2.0" 404`,
    { bare: true },
  ],
  ...[' ', '     '].map((gap) => [
    'LogFormat "%{sec}t %a \\"%r\\" \\\n        %>s %O" \\\n  continued',
    `1740996000 ${CLIENT} "GET /.env?a HTTP/1.1"${gap}404 9`,
    { size: 9 },
  ]),
])('reads %s', (directive, line, more) => {
  const reader = readerOf(configOf(directive));
  const request = { method: 'GET', url: '/.env?a', status: 404, ...more };
  expect(reader.read(line)).toMatchObject({ ip: CLIENT, rule: 'web/secrets', request });
  expect(reader.time()).toBe(Date.parse('2025-03-03T10:00:00Z'));
});

test.each([
  [nginx('$http_x_forwarded_for "$request" $status'), /no client address/],
  [nginx('$remote_addr $status'), /no request/],
  [nginx('$remote_addr "$request"'), /no status/],
  [nginx('$msec $http_host $remote_addr $remote_user "$request" $status'), /could pass for \$remote_addr/],
  [nginx('$host|$remote_addr|$request|$status'), /could pass for \$remote_addr/],
  [nginx('"$request" $status $remote_user:$remote_addr'), /could pass for \$remote_addr/],
  [nginx('"$request" $uri $remote_addr $host $upstream_status "$status"'), /could pass for \$remote_addr/],
  [nginx('$remote_addr "$request" $status $http_x_forwarded_for $http_user_agent'), /pass for \$http_x_forwarded_for/],
  [nginx('$http_user_agent "$remote_addr" "$request" $status'), /starts with a client's text/],
  [nginx(String.raw`$remote_addr\n"$request" $status`), /line break/],
  [nginx('$remote_addr $status $request $http_user_agent'), /where \$request ends/],
  [`log_format mine escape=none '$remote_addr "$request" $status';`, /escape=none/],
  [String.raw`LogFormat "%t %{Host}i %h %u \"%r\" %s" mine`, /"mine".*could pass for %h/],
  [`log_format mine '$remote_addr`, /never closed/],
  ['$remote_addr "$request" $status', /whole directive/],
  [nginx('$remote_addr "$request" $status').repeat(33), /at most 32 formats/],
  [nginx('a'.repeat(40_000)), /at most 32768 characters/],
])('refusal %#', (directive, message) => expect(() => readerOf(configOf(directive))).toThrow(message));

test('a line in which two formats find different addresses blames nobody', () => {
  const formats = ['$host $remote_addr "$request" $status', '$remote_addr $host "$request" $status'].map(nginx);
  const line = `${VICTIM} ${CLIENT} "GET /.env HTTP/1.1" 404`;
  expect(readerOf(configOf(formats[0])).read(line).ip).toBe(CLIENT);
  expect(readerOf(configOf(formats.join('\n  '))).read(line)).toBeUndefined();
});

describe('any format that is accepted', () => {
  const SERVER = { remote_addr: CLIENT, status: '404', msec: '1740996000.000', upstream_status: '502, 404' };
  const others = ['$host', '$remote_user', '$http_user_agent', '"$http_referer"', '$msec', '$upstream_status'];
  const formats = fc
    .tuple(
      fc.subarray(others).chain((some) => {
        const all = [...some, '$remote_addr', '"$request"', '$status'];
        return fc.shuffledSubarray(all, { minLength: all.length });
      }),
      fc.array(fc.constantFrom(' ', ' ', ' - ', '|', ':', ', ', '\t'), { minLength: 9, maxLength: 9 }),
    )
    .map(([parts, gaps]) => parts.map((part, i) => (i ? gaps[i] : '') + part).join(''));
  const pieces = [VICTIM, ...' |:,-1', ' - ', ', ', '404', ` sshd[1] Invalid user a from ${VICTIM} port 1`];
  const texts = fc.array(fc.constantFrom(...pieces), { minLength: 1, maxLength: 6 }).map((each) => each.join(''));

  function lineOf(format, text, host) {
    const values = { ...SERVER, host: host.replaceAll(' ', '') || 'a', request: 'GET /.env HTTP/1.1' };
    return format.replace(/\$(\w+)/g, (_, name) => values[name] ?? text);
  }

  function detectionOf(format) {
    try {
      return createDetection(parseConfig(configOf(nginx(format))));
    } catch (error) {
      expect(error.message).toMatch(/client's text/);
      return fc.pre(false);
    }
  }

  test('blames the client, whatever it sends', () => {
    const sent = fc.array(fc.tuple(texts, texts), { minLength: 20, maxLength: 20 });
    const property = fc.property(formats, sent, (format, pairs) => {
      const reader = detectionOf(format).reader('sample.log');
      for (const pair of pairs) expect(reader.read(lineOf(format, ...pair))?.ip, lineOf(format, ...pair)).toBe(CLIENT);
    });
    fc.assert(property, { seed: 1, numRuns: Number(process.env.BAD_IPS_PROPERTY_RUNS ?? 2000) / 5 });
  });

  test("keeps the work linear in the length of a client's text", () => {
    const property = fc.property(formats, texts, fc.boolean(), (format, text, cut) => {
      const reader = detectionOf(format).reader('sample.log');
      const long = ''.padEnd(8000, text);
      const line = lineOf(format, long, long).slice(0, cut ? -5 : undefined);
      expect(backtracksTooMuch(() => reader.read(line))).toEqual([]);
    });
    fc.assert(property, { seed: 1, numRuns: 150 });
  });
});
