/** A scope is what is judged together: an AS such as AS64500, or a prefix. */
export const networks = `
-- What each hunter saw of each target.
CREATE TABLE visitors (
  target TEXT NOT NULL,
  hunter TEXT NOT NULL,
  scope TEXT NOT NULL,
  asn INTEGER NOT NULL,       -- 0: unknown
  route_key REAL NOT NULL,
  prefix_size REAL NOT NULL,
  at INTEGER NOT NULL,
  counts TEXT NOT NULL,       -- JSON: one count for each signal, decayed to "at"
  browses INTEGER,            -- NULL: it fetched no page
  PRIMARY KEY (target, hunter)
) WITHOUT ROWID;
CREATE INDEX visitors_by_scope ON visitors (scope, at);

CREATE TABLE unjudged_scopes (scope TEXT PRIMARY KEY, asn INTEGER NOT NULL) WITHOUT ROWID;

-- The prefix table, as of "at". Whether a network is blocked is in "entries".
CREATE TABLE networks (
  network TEXT PRIMARY KEY,   -- a CIDR, or an AS, whose prefixes are in the routing tables
  scope TEXT NOT NULL,
  asn INTEGER,
  name TEXT,
  kind TEXT NOT NULL,
  source TEXT NOT NULL,
  badness REAL NOT NULL,
  threshold INTEGER NOT NULL,
  addresses INTEGER NOT NULL,
  reasons TEXT NOT NULL,      -- JSON
  at INTEGER NOT NULL
) WITHOUT ROWID;
CREATE INDEX networks_by_scope ON networks (scope);

CREATE TABLE network_blocks (
  network TEXT PRIMARY KEY,
  scope TEXT,                 -- NULL: an operator's block
  asn INTEGER NOT NULL,
  hunters TEXT NOT NULL,      -- JSON: those whose word it rests on
  spared TEXT NOT NULL,       -- JSON: the regulars at its start
  until INTEGER NOT NULL
) WITHOUT ROWID;

-- Subnets with no known route that outside services were asked about.
CREATE TABLE asked_subnets (scope TEXT PRIMARY KEY, at INTEGER NOT NULL) WITHOUT ROWID;

-- Addresses that said they were a search engine.
CREATE TABLE engine_claims (
  address TEXT NOT NULL,
  engine TEXT NOT NULL,
  verified INTEGER,           -- NULL: DNS has not answered yet
  at INTEGER NOT NULL,
  PRIMARY KEY (address, engine)
) WITHOUT ROWID;
`;
