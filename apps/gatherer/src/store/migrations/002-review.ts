export const review = `
CREATE TABLE ip_analysis (
  ip TEXT PRIMARY KEY,        -- the target
  confidence_score INTEGER NOT NULL,
  false_positive_score INTEGER NOT NULL,
  reputation_sources TEXT NOT NULL,  -- JSON: {"abuseipdb": 95}
  analysis_timestamp INTEGER NOT NULL,
  last_updated INTEGER NOT NULL,
  ai_verdict TEXT NOT NULL,
  reasoning TEXT NOT NULL,
  whois_data TEXT,
  factors TEXT NOT NULL,      -- JSON
  asn INTEGER
) WITHOUT ROWID;

-- What outside sources and the AI said. Failures are kept to be shown, and never count as an answer.
CREATE TABLE source_answers (
  target TEXT NOT NULL, source TEXT NOT NULL, at INTEGER NOT NULL, answer TEXT NOT NULL, PRIMARY KEY (target, source)
) WITHOUT ROWID;

CREATE TABLE source_budgets (
  source TEXT PRIMARY KEY,
  day INTEGER NOT NULL DEFAULT 0,
  spent INTEGER NOT NULL DEFAULT 0,
  next_at INTEGER NOT NULL DEFAULT 0,   -- the rate limit's next free turn, or the end of a back-off
  failures INTEGER NOT NULL DEFAULT 0,  -- in a row
  error TEXT
) WITHOUT ROWID;

-- Outside reviews that are owed. A row stays until its result is in, so Redis can be lost.
CREATE TABLE pending_reviews (
  target TEXT PRIMARY KEY,
  queued_at INTEGER NOT NULL,
  due_at INTEGER NOT NULL,
  held_until INTEGER,         -- a middle score waits for the sources until then
  job TEXT                    -- JSON: the job that is out
) WITHOUT ROWID;
CREATE INDEX pending_reviews_by_due ON pending_reviews (due_at);
CREATE INDEX pending_reviews_by_hold ON pending_reviews (held_until) WHERE held_until IS NOT NULL;
`;
