export const hosts = `
-- An address is a visitor once for each name that it declares.
CREATE TABLE named_visitors (
  target TEXT NOT NULL,
  hunter TEXT NOT NULL,
  scope TEXT NOT NULL,
  asn INTEGER NOT NULL,
  route_key REAL NOT NULL,
  prefix_size REAL NOT NULL,
  at INTEGER NOT NULL,
  counts TEXT NOT NULL,
  browses INTEGER,
  name TEXT NOT NULL DEFAULT '',
  PRIMARY KEY (target, hunter, name)
) WITHOUT ROWID;
INSERT INTO named_visitors SELECT *, '' FROM visitors;
DROP TABLE visitors;
ALTER TABLE named_visitors RENAME TO visitors;
CREATE INDEX visitors_by_scope ON visitors (scope, at);

CREATE TABLE paces (
  hunter TEXT NOT NULL,
  scope TEXT NOT NULL,
  pacer TEXT NOT NULL,
  at INTEGER NOT NULL,        -- by the site's log
  ahead REAL NOT NULL,
  stored_at INTEGER NOT NULL,
  PRIMARY KEY (hunter, scope, pacer)
) WITHOUT ROWID;

-- Nothing that a revoked hunter said up to this time counts, even if its name is enrolled again.
ALTER TABLE members ADD COLUMN doubted_until INTEGER NOT NULL DEFAULT 0;
-- JSON: OwnLists
ALTER TABLE members ADD COLUMN own_lists TEXT;
-- These spare a large fleet a look at every member's row.
CREATE INDEX active_hunters ON members (name) WHERE role = 'hunter' AND revoked_at IS NULL;
CREATE INDEX members_by_blocks ON members (window_blocks);

-- Alerts that wait for a target. "message" is set once they have been put into one, and stays the same on a retry.
CREATE TABLE alerts (
  id INTEGER PRIMARY KEY, destination TEXT NOT NULL, raised_at INTEGER NOT NULL, routine INTEGER NOT NULL,
  alert TEXT NOT NULL, message TEXT
);
CREATE INDEX alerts_in_turn ON alerts (destination, message, routine, id);
-- What has been said, and is not said again until then. "until" is NULL while a fault lasts.
CREATE TABLE alert_topics (topic TEXT PRIMARY KEY, until INTEGER) WITHOUT ROWID;
CREATE INDEX alert_topics_by_end ON alert_topics (until);

-- Rows of this length would each take a page of their own in a table WITHOUT ROWID.
CREATE TABLE long_analyses (
  ip TEXT NOT NULL PRIMARY KEY,      -- the target
  confidence_score INTEGER NOT NULL,
  false_positive_score INTEGER NOT NULL,
  reputation_sources TEXT NOT NULL,  -- JSON: {"abuseipdb": 95}
  analysis_timestamp INTEGER NOT NULL,
  last_updated INTEGER NOT NULL,
  ai_verdict TEXT NOT NULL,
  reasoning TEXT NOT NULL,
  whois_data TEXT,
  factors TEXT NOT NULL,             -- JSON
  asn INTEGER
);
INSERT INTO long_analyses SELECT * FROM ip_analysis;
DROP TABLE ip_analysis;
ALTER TABLE long_analyses RENAME TO ip_analysis;

-- NULL in what release 0.1.0 stored.
ALTER TABLE evidence ADD COLUMN traits INTEGER;

ALTER TABLE local_blocks ADD COLUMN scope TEXT NOT NULL DEFAULT 'all';

-- What a hunter would have blocked, but for a dry run or a rule that only observes.
CREATE TABLE observed_blocks (
  target TEXT NOT NULL,
  hunter TEXT NOT NULL,
  service TEXT NOT NULL,
  reason TEXT NOT NULL,
  started_at INTEGER NOT NULL,
  until INTEGER NOT NULL,
  scope TEXT NOT NULL,
  PRIMARY KEY (target, hunter)
);
CREATE INDEX observed_blocks_by_end ON observed_blocks (until);

-- "user" is empty where the service logs none.
CREATE TABLE notices (
  target TEXT NOT NULL,
  service TEXT NOT NULL,
  user TEXT NOT NULL,
  hunter TEXT NOT NULL,
  failures INTEGER NOT NULL,
  since INTEGER NOT NULL,
  at INTEGER NOT NULL,
  period INTEGER,
  PRIMARY KEY (target, service, user)
);
CREATE INDEX notices_by_hunter ON notices (hunter, at);
`;
