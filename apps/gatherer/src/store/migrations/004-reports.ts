export const reports = `
-- report_date is the end of the period in seconds, as the specification has it. Other times are milliseconds.
CREATE TABLE report_cache (
  report_type TEXT NOT NULL,
  report_date INTEGER NOT NULL,
  report_data TEXT NOT NULL,
  mail_due INTEGER,           -- when to try next; NULL once sent, or if no mail is owed
  mail_attempts INTEGER NOT NULL DEFAULT 0,
  PRIMARY KEY (report_type, report_date)
);

CREATE TABLE whois_cache (
  cidr TEXT PRIMARY KEY,
  whois_data TEXT NOT NULL,   -- JSON: WhoisRecord
  country_code TEXT,
  organization TEXT,
  cached_at INTEGER NOT NULL,
  expires_at INTEGER NOT NULL
);

-- Blocks arrive in time order, so these cost ingest one append each.
CREATE INDEX local_blocks_by_start ON local_blocks (started_at, hunter, service, target, country_code, asn);
CREATE INDEX fleet_blocks_by_start ON fleet_blocks (started_at);
CREATE INDEX fleet_blocks_flagged ON fleet_blocks (until) WHERE flagged;
CREATE INDEX decisions_by_time ON decisions (at);
`;
