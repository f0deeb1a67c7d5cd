export const hosts = `
-- Nothing that a revoked hunter said up to this time counts, even if its name is enrolled again.
ALTER TABLE members ADD COLUMN doubted_until INTEGER NOT NULL DEFAULT 0;
-- JSON: OwnLists
ALTER TABLE members ADD COLUMN own_lists TEXT;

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
