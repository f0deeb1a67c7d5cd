import { detached } from '@bad-ips/core/text/detached';
import type { Access } from '../detector.ts';
import { anyOf } from './rules.ts';

/**
 * What a client says that it is. A `crawler` follows links that anyone may have written, an `app` keeps to the URLs
 * that its user gave it, and a `script` names only its HTTP library, or nothing.
 */
export type Client = 'browser' | 'crawler' | 'app' | 'scanner' | 'script';

const LONGEST_AGENT = 400;
const MOST_AGENTS = 4096;

const SCANNER = anyOf(
  /sqlmap\/|nikto|nuclei|wpscan|acunetix|netsparker|openvas|nessus|dirbuster|gobuster|feroxbuster|fuzz faster|wfuzz/i,
  /\bzmeu\b|morfeus|jorgee|havij|l9explore|mozlila|^hello,? world/,
);
const APP = anyOf(
  /feed|rss|subscriber|podcast|uptime|pingdom|monitor|health|statuscake|site24x7|nagios|icinga|zabbix|check_http/i,
  /prometheus|blackbox|kube-probe|datadog|newrelic|^git\/|jgit|dav|nextcloud|owncloud|mirall|rclone|cyberduck|winscp/,
  /jetpack|wordpress|wp-(?:android|iphone|desktop)|wc-(?:android|ios)|live ?writer|marsedit|ifttt|zapier|xml-?rpc/,
  /cfnetwork|okhttp|dalvik|dart\/|thunderbird|microsoft office|mastodon|synapse|let's encrypt|cert-manager|apt-http/,
);
const CRAWLER = anyOf(
  /(?<!cu)bot\b|bot[/_-]|spider|crawl|slurp|archiv|externalhit|externalagent|preview|link ?check|validator/i,
  /\+https?:|compatible; [^)]{0,80}https?:|google(?:other|-)|-google|whatsapp/,
);
const BROWSER = /^(?:Mozilla\/[45]\.0 \(.{0,200}(?:Gecko|WebKit|Trident|MSIE)|Opera\/|Lynx\/|w3m\/|E?Links)/;

const known = new Map<string, typeof latest>();
let latest: { agent: string; client: Client } = { agent: '', client: 'script' };

function classify(agent: string): Client {
  if (SCANNER.test(agent)) return 'scanner';
  if (APP.test(agent)) return 'app';
  if (CRAWLER.test(agent)) return 'crawler';
  return BROWSER.test(agent) ? 'browser' : 'script';
}

/** Where the log has no agents, anyone may be a browser. */
export function clientOf({ agent: whole, bare }: Access): Client {
  if (bare) return 'browser';
  if (whole === latest.agent) return latest.client;
  const agent = whole.slice(0, LONGEST_AGENT);
  let entry = known.get(agent);
  if (!entry) {
    if (known.size >= MOST_AGENTS) known.clear();
    entry = { agent: detached(agent), client: classify(agent) };
    known.set(entry.agent, entry);
  }
  latest = entry;
  return entry.client;
}
