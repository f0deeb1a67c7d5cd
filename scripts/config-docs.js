// Writes docs/configuration.md from the schema. With --print, the page goes to standard output.
import { writeFileSync } from 'node:fs';
import { NAMED_SECTIONS, SECTIONS } from '@bad-ips/core/config/schema';

/** What each section is for, and the page that explains its words. */
const PURPOSES = {
  global: 'These keys apply to every daemon and command.',
  hunter: 'These keys say which [logs](sources.md) a host follows, and [whom it blocks](blocking.md).',
  containers: 'This section is for [the logs of containers](sources.md).',
  syslog: 'With these keys, a hunter [receives the logs of other machines](sources.md).',
  bouncers: 'A hunter can [serve its blocks](bouncers.md) to machines that do not run bad_ips.',
  gatherer: 'These keys are for the gatherer, which sends blocks to the whole [fleet](fleet.md).',
  ai_analysis:
    'These keys tune the [review](review.md), which gives an address a confidence from 0 to 100. It can also ask outside services and an AI.',
  bad_asn:
    "An AS (autonomous system) is the network of one provider. A bad one adds to its addresses' scores in the [review](review.md).",
  asn_classification:
    'These points make an AS more suspect, both in the [review](review.md) and in [robot defence](robot-defence.md#what-is-blocked).',
  routing: "These keys say where to find [an address's network and country](robot-defence.md#routing-data).",
  robots: 'These keys tune [robot defence](robot-defence.md), which blocks networks by a score called badness.',
  ai_crawlers: 'These keys set the rules for [AI crawlers](robot-defence.md#ai-crawlers).',
  guard: '[The guard](robot-defence.md#the-guard) tells a web server which requests to refuse.',
  siege: 'A [siege](siege.md) is a crawl from thousands of home addresses.',
  reporting: 'These keys are for [scheduled reports](reports.md#schedule-and-mail), mail and whois.',
  alert: 'Each such section names one place to send [alerts](alerts.md) to.',
  detector: 'Each such section adds [your own rules](services.md#your-own-rules) for one service.',
  rule: '`[rule:ssh]` tunes all the built-in [rules](services.md) of a service, and `[rule:ssh/failed-password]` tunes one.',
  list: 'Each such section subscribes to one [list](lists.md).',
};

const cell = (text) => text.replace(/[|<]/g, '\\$&').replaceAll('\n', ' ');

function table(name, title, section) {
  if (!PURPOSES[name]) throw new Error(`PURPOSES does not say what [${title}] is for`);
  const rows = Object.entries(section).map(
    ([key, { fallback, help, secret }]) =>
      `| \`${key}\` | ${fallback && `\`${cell(fallback)}\``} | ${secret ? 'Secret. ' : ''}${cell(help)} |`,
  );
  return [`## [${title}]`, '', PURPOSES[name], '', '| Key | Default | Meaning |', '|---|---|---|', ...rows].join('\n');
}

const page = `# Configuration

This page lists every config key. bad_ips runs without any. It reads \`/etc/bad_ips/badips.conf\`, and then the files
\`badips.d/*.conf\` beside it. \`--config FILE\` names another file. The files are in INI format:

\`\`\`ini
[hunter]
max_failures = 3
block_time = 4h    # a comment
\`\`\`

Check a change before you reload the daemon. If the key above had lost its last letter, you would see:

\`\`\`console
$ bad_ips --test-config
bad_ips: /etc/bad_ips/badips.conf:2: unknown key "max_failure" in [hunter]; did you mean "max_failures"?
\`\`\`

- If a key is set twice, the later line wins. A key with an empty value takes its default.
- A duration is a number of seconds, or has a unit: \`90s\`, \`10m\`, \`4h\`, \`8d\` or \`2w\`.
- A switch is \`1\` for on, or \`0\` for off.
- Separate the items of a list with spaces or commas, unless the key says to put one on each line.
- A key marked "Secret" need not stand in the config. For \`token\` in \`[hunter]\`, you can name a file in \`token_file\`, or
  set the variable \`BAD_IPS_HUNTER_TOKEN\`. The variable wins.

[Architecture](architecture.md#terms) explains hunter, gatherer, fleet and the other terms.

<!-- \`node scripts/config-docs.js\` writes this page from packages/core/src/config/sections. -->

${[
  ...Object.entries(SECTIONS).map(([name, section]) => table(name, name, section)),
  ...Object.entries(NAMED_SECTIONS).map(([kind, section]) => table(kind, `${kind}:NAME`, section)),
].join('\n\n')}
`;

if (process.argv.includes('--print')) process.stdout.write(page);
else writeFileSync(new URL('../docs/configuration.md', import.meta.url), page);
