-- The paper's product-space chain.

-- A track's own posterior from its ranging chain, with the normalisation that the selector moves need.
CREATE TABLE ranged_pseudo_priors (
  track_id INTEGER PRIMARY KEY REFERENCES tracks,
  digest TEXT NOT NULL, -- of the measurements, the model and the version that it holds for
  ln_normalisation REAL NOT NULL,
  ln_normalisation_error REAL NOT NULL,
  orbits BLOB NOT NULL -- little-endian doubles: mean motion, h, k, lambda, p, q, ln area to mass of each draw
) STRICT;

-- Checks of a link against the collapsed answer. a is the track that starts earlier.
CREATE TABLE chain_checks (
  id INTEGER PRIMARY KEY,
  a INTEGER NOT NULL REFERENCES tracks,
  b INTEGER NOT NULL REFERENCES tracks,
  run_id INTEGER REFERENCES runs,
  checked_at TEXT NOT NULL,
  digest TEXT NOT NULL, -- of the tracks, decisions, model and collapsed answer that were checked
  verdict TEXT NOT NULL CHECK (verdict IN ('agrees', 'within-bound', 'inconclusive', 'disagrees')),
  findings TEXT NOT NULL, -- JSON: the tracks, both samplers' probabilities, diagnostics and settings
  selectors BLOB NOT NULL, -- a byte for each chain, sweep and track: the orbit that it selects
  a_km BLOB NOT NULL -- likewise, little-endian floats: the semi-major axis of that orbit
) STRICT;
CREATE INDEX chain_checks_by_link ON chain_checks (a, b);
