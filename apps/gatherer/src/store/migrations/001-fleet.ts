/** Times are milliseconds since 1970, by the gatherer's clock. */
export const fleet = `
CREATE TABLE meta (key TEXT PRIMARY KEY, value TEXT NOT NULL) WITHOUT ROWID;

-- Hunters and workers.
CREATE TABLE members (
  name TEXT PRIMARY KEY,
  role TEXT NOT NULL,
  public_key TEXT NOT NULL,
  previous_key TEXT,          -- after a second enrolment, good until the new key is first used
  redis_salt TEXT NOT NULL,
  enrolled_at INTEGER NOT NULL,
  revoked_at INTEGER,
  last_seen INTEGER,
  serial INTEGER NOT NULL DEFAULT 0,
  applied_seq INTEGER NOT NULL DEFAULT 0,  -- how far the feed has reached its firewall
  status TEXT,                -- JSON: HunterStatus
  window_start INTEGER NOT NULL DEFAULT 0,
  window_blocks INTEGER NOT NULL DEFAULT 0 -- fleet blocks that rested on it in the hour from window_start
);
CREATE TABLE outboxes (
  hunter TEXT NOT NULL, id TEXT NOT NULL, stored INTEGER NOT NULL, used_at INTEGER NOT NULL, PRIMARY KEY (hunter, id)
) WITHOUT ROWID;
CREATE TABLE set_aside (id INTEGER PRIMARY KEY, at INTEGER NOT NULL, sender TEXT, why TEXT NOT NULL, excerpt TEXT);

CREATE TABLE evidence (
  id INTEGER PRIMARY KEY,
  target TEXT NOT NULL,
  ip TEXT NOT NULL,
  hunter TEXT NOT NULL,
  at INTEGER NOT NULL,
  service TEXT NOT NULL,
  rule TEXT NOT NULL,
  kind TEXT NOT NULL,
  weight REAL NOT NULL,
  user TEXT,
  unknown_user INTEGER NOT NULL DEFAULT 0,
  counts INTEGER NOT NULL DEFAULT 1,  -- 0: forgeable, only observed, from a revoked hunter, or taken back by its operator
  line TEXT NOT NULL DEFAULT ''
);
CREATE INDEX evidence_by_target ON evidence (target, kind = 'success', at);

-- What hunters blocked by themselves. A lift moves "until" back to the time of the lift.
CREATE TABLE local_blocks (
  id INTEGER PRIMARY KEY,
  target TEXT NOT NULL,
  hunter TEXT NOT NULL,
  service TEXT NOT NULL,
  rule TEXT NOT NULL,
  reason TEXT NOT NULL,
  started_at INTEGER NOT NULL,
  until INTEGER NOT NULL,
  lifted INTEGER NOT NULL DEFAULT 0,
  asn INTEGER,
  country_code TEXT
);
CREATE INDEX local_blocks_by_target ON local_blocks (target, until);
CREATE INDEX local_blocks_by_end ON local_blocks (until);

-- What went to the fleet. In force while "until" is ahead; an early end moves it back and sets "ended_by".
CREATE TABLE fleet_blocks (
  id INTEGER PRIMARY KEY,
  target TEXT NOT NULL,
  origin TEXT NOT NULL,
  service TEXT NOT NULL,
  reason TEXT NOT NULL,
  confidence INTEGER NOT NULL,
  flagged INTEGER NOT NULL,
  started_at INTEGER NOT NULL,
  until INTEGER NOT NULL,
  ended_by TEXT,              -- unblock, allow, retraction or revoke
  feed_seq INTEGER NOT NULL,  -- a hunter whose applied_seq has reached this holds the block
  asn INTEGER,
  country_code TEXT
);
CREATE INDEX fleet_blocks_by_target ON fleet_blocks (target, until);
CREATE INDEX fleet_blocks_by_end ON fleet_blocks (until);

-- Targets that an operator unblocked. Evidence from before "at" no longer counts.
CREATE TABLE false_positives (target TEXT PRIMARY KEY, at INTEGER NOT NULL) WITHOUT ROWID;

-- The audit trail.
CREATE TABLE decisions (
  id TEXT PRIMARY KEY,
  at INTEGER NOT NULL,
  actor TEXT NOT NULL,
  action TEXT NOT NULL,
  target TEXT NOT NULL,
  reason TEXT,
  feed_seq INTEGER NOT NULL
);
CREATE INDEX decisions_by_target ON decisions (target, at);

CREATE TABLE entries (
  kind TEXT NOT NULL, key TEXT NOT NULL, until INTEGER NOT NULL, entry TEXT NOT NULL, PRIMARY KEY (kind, key)
) WITHOUT ROWID;
CREATE INDEX entries_by_end ON entries (until);
CREATE TABLE feed (seq INTEGER PRIMARY KEY, id TEXT NOT NULL, at INTEGER NOT NULL, message TEXT NOT NULL);
`;
