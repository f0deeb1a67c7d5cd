/** Times are milliseconds since 1970, by this host's clock; those in `entries` are by the gatherer's. */
const first = `
CREATE TABLE meta (key TEXT PRIMARY KEY, value TEXT NOT NULL) WITHOUT ROWID;
CREATE TABLE positions (source TEXT PRIMARY KEY, position TEXT NOT NULL, saved_at INTEGER NOT NULL) WITHOUT ROWID;
CREATE TABLE outbox (seq INTEGER PRIMARY KEY AUTOINCREMENT, at INTEGER NOT NULL, type TEXT NOT NULL, event TEXT NOT NULL);

-- The hunter's own blocks. An ended one stays for a while, since "count" makes the next one longer.
CREATE TABLE blocks (
  target TEXT PRIMARY KEY,
  service TEXT NOT NULL,
  reason TEXT NOT NULL,
  at INTEGER NOT NULL,
  until INTEGER NOT NULL,
  count INTEGER NOT NULL
) WITHOUT ROWID;
CREATE TABLE allowed (target TEXT PRIMARY KEY, reason TEXT NOT NULL, until INTEGER) WITHOUT ROWID;

CREATE TABLE entries (
  kind TEXT NOT NULL, key TEXT NOT NULL, until INTEGER NOT NULL, entry TEXT NOT NULL, PRIMARY KEY (kind, key)
) WITHOUT ROWID;
CREATE TABLE decisions (id INTEGER PRIMARY KEY, message TEXT NOT NULL);
`;

const second = `
-- What would have been blocked if no rule were set to observe.
CREATE TABLE observed (
  target TEXT PRIMARY KEY, service TEXT NOT NULL, reason TEXT NOT NULL, at INTEGER NOT NULL, until INTEGER NOT NULL,
  scope TEXT NOT NULL
) WITHOUT ROWID;

-- Alerts that wait for a target. "message" is set once they have been put into one, and stays the same on a retry.
CREATE TABLE alerts (
  id INTEGER PRIMARY KEY, destination TEXT NOT NULL, raised_at INTEGER NOT NULL, routine INTEGER NOT NULL,
  alert TEXT NOT NULL, message TEXT
);
CREATE INDEX alerts_in_turn ON alerts (destination, message, routine, id);
-- What has been said, and is not said again until then. "until" is NULL while a fault lasts.
CREATE TABLE alert_topics (topic TEXT PRIMARY KEY, until INTEGER) WITHOUT ROWID;
CREATE INDEX alert_topics_by_end ON alert_topics (until);

-- Blocks of one service's ports.
CREATE TABLE service_blocks (
  target TEXT NOT NULL, service TEXT NOT NULL, reason TEXT NOT NULL, at INTEGER NOT NULL, until INTEGER NOT NULL,
  PRIMARY KEY (target, service)
) WITHOUT ROWID;

-- Known addresses. "account" is empty where the service logs none.
CREATE TABLE logins (
  target TEXT NOT NULL, account TEXT NOT NULL, first_at INTEGER NOT NULL, at INTEGER NOT NULL,
  PRIMARY KEY (target, account)
) WITHOUT ROWID;
CREATE TABLE readers (target TEXT PRIMARY KEY, at INTEGER NOT NULL) WITHOUT ROWID;

-- When a target's latest blocks began, as a JSON array.
ALTER TABLE blocks ADD COLUMN starts TEXT NOT NULL DEFAULT '[]';

-- In format 1, a start with the clock ahead could delete entries that were still in force.
INSERT INTO meta SELECT 'wants_snapshot', 'true' FROM meta WHERE key = 'position';

-- "user" is empty where the service logs none.
CREATE TABLE notices (
  target TEXT NOT NULL, service TEXT NOT NULL, user TEXT NOT NULL,
  failures INTEGER NOT NULL, since INTEGER NOT NULL, at INTEGER NOT NULL, period INTEGER,
  PRIMARY KEY (target, service, user)
);
CREATE INDEX notices_by_time ON notices (at);

-- The logs whose past has been read. "fleet" is the key of the gatherer that was told of it, or empty.
CREATE TABLE learned (log TEXT PRIMARY KEY, fleet TEXT NOT NULL);
`;

export const MIGRATIONS = [first, second];
