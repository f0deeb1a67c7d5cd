import { asNumbers, duration, fieldOf, flag, integer, listOf, oneOf, secret, text, url } from '../fields.ts';

const api = url('https', 'http');
const list = url('https', 'http', 'file');
const budget = integer(0);
const points = integer(0, 100);
const GITHUB = 'https://raw.githubusercontent.com';

export const reviewSections = {
  ai_analysis: {
    enabled: flag('1', '0: ask no outside service and no AI. The review of your own evidence always runs.'),
    confidence_threshold: integer(0, 100)('31', 'The lowest confidence at which a block is sent to every host.'),
    analysis_threads: integer(0, 100)(
      '2',
      'How many addresses this machine looks up at outside services at once, plus one if the AI is on. 0 leaves that work to `bad_ips worker`.',
    ),
    max_wait: duration(
      '3',
      'How long a block that the review is unsure of waits for outside services, before it is sent to every host.',
    ),
    source_timeout: duration('15', 'How long a reputation or AS look-up may take.'),
    cache_ttl: duration('7d', "How long an outside service's answer is cached."),
    worker_token: secret('The token for `bad_ips worker`, which `bad_ips enroll NAME --worker` prints.'),

    check_reputation: flag('1', '1: ask the reputation services below that you have turned on.'),
    abuseipdb_key: secret('Your AbuseIPDB key. Setting it turns the look-ups on.'),
    abuseipdb_url: api('https://api.abuseipdb.com/api/v2', "AbuseIPDB's API."),
    abuseipdb_per_day: budget('1000', 'The most AbuseIPDB look-ups in a UTC day.'),
    abuseipdb_report: flag('0', '1: report proven attackers to AbuseIPDB, where the reports are public.'),
    abuseipdb_reports_per_day: budget('1000', 'The most reports to AbuseIPDB in a UTC day.'),
    shodan_key: secret('Your Shodan key. Setting it turns the look-ups on.'),
    shodan_url: api('https://api.shodan.io', "Shodan's API."),
    shodan_per_day: budget('1000', 'The most Shodan look-ups in a UTC day.'),
    internetdb: flag('0', "1: ask Shodan's InternetDB, which is free for non-commercial use only."),
    internetdb_url: api('https://internetdb.shodan.io', "InternetDB's API."),
    internetdb_per_day: budget('5000', 'The most InternetDB look-ups in a UTC day.'),
    censys_key: secret('Your personal access token for Censys. Setting it turns the look-ups on.'),
    censys_organization_id: text(
      '',
      'The Censys organization whose plan and credits are used. Unset: your own free credits are used.',
    ),
    censys_url: api('https://api.platform.censys.io', "Censys' Platform API."),
    censys_per_day: budget('3', 'The most Censys look-ups in a UTC day.'),
    threatfox_key: secret('Your ThreatFox key. Setting it turns the look-ups on.'),
    threatfox_url: api('https://threatfox-api.abuse.ch/api/v1', "ThreatFox's API."),
    threatfox_per_day: budget('2000', 'The most ThreatFox look-ups in a UTC day.'),
    otx_key: secret('Your AlienVault OTX key. Setting it turns the look-ups on.'),
    otx_url: api('https://otx.alienvault.com/api/v1', "OTX's API."),
    otx_per_day: budget('2000', 'The most OTX look-ups in a UTC day.'),

    ai_model: fieldOf(oneOf(['claude', 'local', 'none']))(
      'claude',
      'Which AI gives a second opinion: claude, local or none. claude is asked only if anthropic_key is set.',
    ),
    ai_per_day: budget('100', 'The most questions to the AI in a UTC day.'),
    ai_max_points: integer(0, 40)('25', 'The most points by which the AI can raise or lower a confidence.'),
    ai_timeout: duration('60', "How long to wait for the AI's answer."),
    anthropic_key: secret('The API key for ai_model = claude.'),
    anthropic_url: api('https://api.anthropic.com', "Anthropic's API."),
    claude_model: text('claude-opus-5-5', 'The model for ai_model = claude.'),
    local_url: api(
      'http://127.0.0.1:11434',
      "The server for ai_model = local: Ollama's URL, or an OpenAI-compatible one that ends in /v1.",
    ),
    local_model: text('', 'The model for ai_model = local.'),
    local_key: secret('A bearer token, if the local server wants one.'),
  },
  bad_asn: {
    enabled: flag('1', '1: download the three lists of bad ASes below, and use them in scoring.'),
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
      "The services to ask for an address's AS when local data lacks it: any of ipapi, ipinfo, ipquery and webscout. Those with a key are asked anyway.",
    ),
    ipapi_key: secret('Your ipapi.is key. Setting it turns the look-ups on.'),
    ipapi_url: api('https://api.ipapi.is', "ipapi.is's API."),
    ipinfo_key: secret('Your ipinfo key. Setting it turns the look-ups on.'),
    ipinfo_url: api('https://ipinfo.io', "ipinfo's API. The free plan's is https://api.ipinfo.io/lite."),
    ipquery_url: api('https://api.ipquery.io', "ipquery's API."),
    webscout_key: secret('Your webscout key. Setting it turns the look-ups on.'),
    webscout_url: api('https://api.webscout.io', "webscout's API."),
  },
  asn_classification: {
    enabled: flag('1', '1: score an AS by its class and by how many routes it announces.'),
    content_classification: points('20', 'Points for a hosting or CDN network.'),
    unknown_classification: points('10', 'Points for an AS of no known class.'),
    low_visibility_penalty: points('10', 'Points for an AS with few routes.'),
    low_visibility_threshold: integer(0)('15', 'An AS has few routes if it announces fewer than this.'),
    combo_hosting_low_visibility: points('20', 'Further points for a hosting network with few routes.'),
  },
};
