import { asNumbers, duration, fieldOf, flag, integer, listOf, oneOf, secret, text, url } from '../fields.ts';

const api = url('https', 'http');
const list = url('https', 'http', 'file');
const budget = integer(0);
const points = integer(0, 100);
const GITHUB = 'https://raw.githubusercontent.com';

export const reviewSections = {
  ai_analysis: {
    enabled: flag('1', '0: ask no outside source and no AI. The instant review always runs.'),
    confidence_threshold: integer(0, 100)('31', 'The least confidence that propagates.'),
    analysis_threads: integer(0, 100)(
      '2',
      'Outside reviews that this machine runs at once, plus one if the AI is on. 0 leaves them to workers.',
    ),
    max_wait: duration('3', 'How long a middle score waits for outside sources before it propagates.'),
    source_timeout: duration('15', 'How long a reputation or AS look-up may take.'),
    cache_ttl: duration('7d', "How long a source's answer is used."),
    worker_token: secret('For `bad_ips worker`, from `bad_ips enroll NAME --worker`.'),

    check_reputation: flag('1', 'Ask the reputation sources that have a key.'),
    abuseipdb_key: secret('Turns AbuseIPDB on.'),
    abuseipdb_url: api('https://api.abuseipdb.com/api/v2', "AbuseIPDB's API."),
    abuseipdb_per_day: budget('1000', 'AbuseIPDB look-ups in a UTC day.'),
    abuseipdb_report: flag('0', 'Report proven attackers to AbuseIPDB, in public.'),
    abuseipdb_reports_per_day: budget('1000', 'Reports to AbuseIPDB in a UTC day.'),
    shodan_key: secret("Turns Shodan's host API on."),
    shodan_url: api('https://api.shodan.io', "Shodan's API."),
    shodan_per_day: budget('1000', 'Shodan look-ups in a UTC day.'),
    internetdb: flag('0', "Ask Shodan's InternetDB, which is free for non-commercial use only."),
    internetdb_url: api('https://internetdb.shodan.io', "InternetDB's API."),
    internetdb_per_day: budget('5000', 'InternetDB look-ups in a UTC day.'),
    censys_key: secret('A personal access token, which turns Censys on.'),
    censys_organization_id: text('', "The organization whose plan and credits are used. Unset: the user's free ones."),
    censys_url: api('https://api.platform.censys.io', "Censys' Platform API."),
    censys_per_day: budget('3', 'Censys look-ups in a UTC day.'),
    threatfox_key: secret('Turns ThreatFox on.'),
    threatfox_url: api('https://threatfox-api.abuse.ch/api/v1', "ThreatFox's API."),
    threatfox_per_day: budget('2000', 'ThreatFox look-ups in a UTC day.'),
    otx_key: secret('Turns AlienVault OTX on.'),
    otx_url: api('https://otx.alienvault.com/api/v1', "OTX's API."),
    otx_per_day: budget('2000', 'OTX look-ups in a UTC day.'),

    ai_model: fieldOf(oneOf(['claude', 'local', 'none']))('claude', 'claude (once it has a key), local or none.'),
    ai_per_day: budget('100', 'Questions to the AI in a UTC day.'),
    ai_max_points: integer(0, 40)('25', 'How far the AI can move a score.'),
    ai_timeout: duration('60', 'How long the AI may take.'),
    anthropic_key: secret('The API key for ai_model = claude.'),
    anthropic_url: api('https://api.anthropic.com', "Anthropic's API."),
    claude_model: text('claude-opus-5-5', 'The model for ai_model = claude.'),
    local_url: api('http://127.0.0.1:11434', "Ollama's address, or an OpenAI-compatible one that ends in /v1."),
    local_model: text('', 'The model for ai_model = local.'),
    local_key: secret('A bearer token, if the local server wants one.'),
  },
  bad_asn: {
    enabled: flag('1', 'Download the three lists of bad ASes, and score by them.'),
    spamhaus_url: list('https://www.spamhaus.org/drop/asndrop.json', "Spamhaus's ASN-DROP."),
    brianhama_url: list(`${GITHUB}/brianhama/bad-asn-list/master/bad-asn-list.csv`, "brianhama's list."),
    lethal_url: list(
      `${GITHUB}/LETHAL-FORENSICS/Microsoft-Analyzer-Suite/refs/heads/main/Blacklists/ASN-Blacklist.csv`,
      "LETHAL-FORENSICS' list.",
    ),
    deny: asNumbers('', 'ASes that count as bad, whatever the lists say. This alone blocks nobody.'),
    allow: asNumbers('', 'ASes that never count against an address.'),
    lookups: listOf(oneOf(['ipapi', 'ipinfo', 'ipquery', 'webscout']))(
      '',
      'Who is asked for an AS that local data lacks, besides those with a key: ipapi, ipinfo, ipquery, webscout.',
    ),
    ipapi_key: secret('Turns ipapi.is on.'),
    ipapi_url: api('https://api.ipapi.is', "ipapi.is's API."),
    ipinfo_key: secret('Turns ipinfo on.'),
    ipinfo_url: api('https://ipinfo.io', "ipinfo's API. The free plan's is https://api.ipinfo.io/lite."),
    ipquery_url: api('https://api.ipquery.io', "ipquery's API."),
    webscout_key: secret('Turns webscout on.'),
    webscout_url: api('https://api.webscout.io', "webscout's API."),
  },
  asn_classification: {
    enabled: flag('1', 'Score an AS by its class and its count of routes.'),
    content_classification: points('20', 'Points for a hosting or CDN network.'),
    unknown_classification: points('10', 'Points for an AS of no known class.'),
    low_visibility_penalty: points('10', 'Points for an AS with few routes.'),
    low_visibility_threshold: integer(0)('15', 'Fewer routes than this are few.'),
    combo_hosting_low_visibility: points('20', 'Further points for a hosting network with few routes.'),
  },
};
