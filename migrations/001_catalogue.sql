-- Times of observation are seconds of Terrestrial Time since J2000.0. Columns named *_at are ISO 8601 UTC.

-- What was observed ----------------------------------------------------------------------------

-- One code may stand for two places: each format has its own codes, and coordinates get corrected.
CREATE TABLE sites (
  id INTEGER PRIMARY KEY,
  code TEXT NOT NULL,
  name TEXT,
  lat_deg REAL NOT NULL CHECK (lat_deg BETWEEN -90 AND 90),
  lon_deg REAL NOT NULL,
  height_m REAL NOT NULL,
  UNIQUE (code, lat_deg, lon_deg, height_m)
) STRICT;

CREATE TABLE imports (
  id INTEGER PRIMARY KEY,
  file_name TEXT NOT NULL,
  format TEXT NOT NULL,
  sha256 TEXT NOT NULL,
  choices TEXT NOT NULL, -- JSON: the reading options
  imported_at TEXT NOT NULL,
  track_count INTEGER NOT NULL,
  observation_count INTEGER NOT NULL,
  withdrawn INTEGER NOT NULL
) STRICT;

CREATE TABLE tracks (
  id INTEGER PRIMARY KEY,
  name TEXT NOT NULL,
  label TEXT,
  site_id INTEGER NOT NULL REFERENCES sites,
  aberration TEXT NOT NULL CHECK (aberration IN ('astrometric', 'removed')),
  digest TEXT NOT NULL, -- of the site and the measurements, so that no track is stored twice
  live INTEGER NOT NULL, -- whether an import that is not withdrawn holds it
  points INTEGER NOT NULL,
  start_time REAL NOT NULL,
  end_time REAL NOT NULL,
  ra_deg REAL NOT NULL,
  dec_deg REAL NOT NULL,
  end_ra_deg REAL NOT NULL,
  end_dec_deg REAL NOT NULL,
  longitude_deg REAL NOT NULL, -- Earth-fixed, where the line of sight meets the geostationary radius
  latitude_deg REAL NOT NULL,
  magnitude REAL
) STRICT;
CREATE UNIQUE INDEX tracks_by_name ON tracks (name) WHERE live;
CREATE INDEX tracks_by_digest ON tracks (digest);
CREATE INDEX tracks_by_time ON tracks (start_time) WHERE live;

CREATE TABLE import_tracks (
  import_id INTEGER NOT NULL REFERENCES imports,
  track_id INTEGER NOT NULL REFERENCES tracks,
  PRIMARY KEY (import_id, track_id)
) STRICT, WITHOUT ROWID;
CREATE INDEX import_tracks_by_track ON import_tracks (track_id);

CREATE TRIGGER withdrawal_reaches_tracks AFTER UPDATE OF withdrawn ON imports
BEGIN
  UPDATE tracks SET live = EXISTS (
    SELECT 1 FROM import_tracks m JOIN imports i ON i.id = m.import_id
    WHERE m.track_id = tracks.id AND NOT i.withdrawn
  )
  WHERE id IN (SELECT track_id FROM import_tracks WHERE import_id = NEW.id);
END;

CREATE TABLE observations (
  track_id INTEGER NOT NULL REFERENCES tracks,
  point INTEGER NOT NULL, -- from 0, in time order
  time REAL NOT NULL,
  ra_deg REAL NOT NULL,
  dec_deg REAL NOT NULL CHECK (dec_deg BETWEEN -90 AND 90),
  sigma_ra_arcsec REAL NOT NULL CHECK (sigma_ra_arcsec > 0),
  sigma_dec_arcsec REAL NOT NULL CHECK (sigma_dec_arcsec > 0),
  magnitude REAL,
  PRIMARY KEY (track_id, point)
) STRICT, WITHOUT ROWID;

CREATE TRIGGER observations_never_change BEFORE UPDATE ON observations
BEGIN
  SELECT RAISE(ABORT, 'observations never change');
END;

CREATE TRIGGER observations_stay BEFORE DELETE ON observations
BEGIN
  SELECT RAISE(ABORT, 'observations are never deleted');
END;

CREATE TABLE visits (
  id INTEGER PRIMARY KEY,
  name TEXT NOT NULL,
  site_id INTEGER NOT NULL REFERENCES sites,
  start_time REAL NOT NULL,
  end_time REAL NOT NULL,
  ra_deg REAL NOT NULL,
  dec_deg REAL NOT NULL,
  radius_deg REAL NOT NULL,
  UNIQUE (site_id, start_time, ra_deg, dec_deg)
) STRICT;

CREATE TABLE earth_orientation (
  mjd REAL PRIMARY KEY,
  ut1_minus_utc_s REAL NOT NULL,
  xp_arcsec REAL NOT NULL,
  yp_arcsec REAL NOT NULL
) STRICT, WITHOUT ROWID;

-- Runs -----------------------------------------------------------------------------------------

CREATE TABLE runs (
  id INTEGER PRIMARY KEY,
  status TEXT NOT NULL CHECK (status IN ('running', 'finished', 'cancelled', 'interrupted', 'failed')),
  settings TEXT NOT NULL, -- JSON, with the seed
  version TEXT NOT NULL,
  runtime TEXT NOT NULL,
  started_at TEXT NOT NULL,
  ended_at TEXT,
  elapsed_s REAL NOT NULL DEFAULT 0,
  track_count INTEGER NOT NULL,
  input_digest TEXT NOT NULL, -- of all that the result depends on
  data_digest TEXT NOT NULL, -- of what must be unchanged for a later run to reuse this one's work
  earlier_run_id INTEGER REFERENCES runs,
  is_current INTEGER NOT NULL DEFAULT 0,
  pruned INTEGER NOT NULL DEFAULT 0,
  linked_objects INTEGER,
  uncertain_links INTEGER,
  error TEXT,
  diagnostics TEXT, -- JSON
  site_errors TEXT, -- JSON
  model TEXT -- JSON: what the run learned, and the Earth orientation that it used
) STRICT;

CREATE TABLE checkpoints (
  run_id INTEGER PRIMARY KEY REFERENCES runs,
  sha256 TEXT NOT NULL,
  state BLOB NOT NULL
) STRICT;

-- The link probabilities as each run left them.
CREATE TABLE run_links (
  run_id INTEGER NOT NULL REFERENCES runs,
  a INTEGER NOT NULL,
  b INTEGER NOT NULL,
  probability REAL NOT NULL,
  error REAL NOT NULL,
  PRIMARY KEY (run_id, a, b)
) STRICT, WITHOUT ROWID;

-- The present posterior: the current run's, weighed again after each decision --------------------

CREATE TABLE objects (
  id INTEGER PRIMARY KEY AUTOINCREMENT, -- never given out twice
  track_count INTEGER NOT NULL, -- 0 once retired
  last_tracks TEXT, -- JSON, once retired: these tracks get the identifier back if they meet again
  confirmed INTEGER NOT NULL,
  probability REAL NOT NULL,
  first_seen REAL NOT NULL,
  last_seen REAL NOT NULL,
  a_km REAL,
  e REAL,
  i_deg REAL,
  node_deg REAL,
  longitude_deg REAL,
  drift_deg_day REAL,
  rms_arcsec REAL,
  family TEXT,
  orbit TEXT -- JSON: best orbit, credible intervals, suspected manoeuvres
) STRICT;
CREATE INDEX objects_by_size ON objects (track_count, confirmed);
CREATE INDEX objects_retired ON objects (last_tracks) WHERE last_tracks IS NOT NULL;

CREATE TABLE memberships (
  track_id INTEGER PRIMARY KEY REFERENCES tracks,
  object_id INTEGER NOT NULL
) STRICT;
CREATE INDEX memberships_by_object ON memberships (object_id);

CREATE TABLE lineage (
  id INTEGER PRIMARY KEY,
  from_object INTEGER NOT NULL,
  to_object INTEGER NOT NULL,
  track_count INTEGER NOT NULL,
  moved_at TEXT NOT NULL,
  cause TEXT NOT NULL
) STRICT;
CREATE INDEX lineage_by_source ON lineage (from_object);
CREATE INDEX lineage_by_target ON lineage (to_object);

CREATE TABLE track_results (
  track_id INTEGER PRIMARY KEY REFERENCES tracks,
  status TEXT NOT NULL CHECK (status IN ('ok', 'lone-point', 'clutter', 'failed')),
  ln_evidence REAL,
  outliers TEXT NOT NULL -- JSON: points
) STRICT;

CREATE TABLE track_fits (
  track_id INTEGER PRIMARY KEY REFERENCES tracks,
  excluded TEXT NOT NULL, -- JSON: the points that the fit was made without
  fit BLOB NOT NULL -- little-endian doubles: the linker's own record
) STRICT;

CREATE TABLE pseudo_priors (
  track_id INTEGER PRIMARY KEY REFERENCES tracks,
  epoch REAL NOT NULL,
  samples BLOB NOT NULL -- little-endian doubles: a, h, k, lambda, p, q, area to mass of each draw
) STRICT;

-- Candidate objects, with those that a decision rules out kept at probability 0.
CREATE TABLE hypotheses (
  id INTEGER PRIMARY KEY,
  tracks TEXT NOT NULL, -- JSON, ascending
  ln_weight REAL NOT NULL,
  probability REAL NOT NULL,
  fit BLOB NOT NULL -- little-endian doubles: the linker's own record
) STRICT;

CREATE TABLE hypothesis_tracks (
  track_id INTEGER NOT NULL,
  hypothesis_id INTEGER NOT NULL,
  PRIMARY KEY (track_id, hypothesis_id)
) STRICT, WITHOUT ROWID;

-- Here and in decisions, a is the track that starts earlier.
CREATE TABLE links (
  a INTEGER NOT NULL,
  b INTEGER NOT NULL,
  probability REAL NOT NULL CHECK (probability BETWEEN 0 AND 1),
  error REAL NOT NULL,
  adjacent_probability REAL NOT NULL,
  ln_bayes_factor REAL,
  converged INTEGER NOT NULL,
  queued INTEGER NOT NULL, -- neighbours in time, or decided
  settles_bits REAL NOT NULL,
  PRIMARY KEY (a, b)
) STRICT, WITHOUT ROWID;
CREATE INDEX links_by_later ON links (b);
CREATE INDEX links_queue ON links (settles_bits DESC, a, b, probability, queued) WHERE queued;

-- The analyst's work, which no run changes -------------------------------------------------------

CREATE TABLE decisions (
  a INTEGER NOT NULL REFERENCES tracks,
  b INTEGER NOT NULL REFERENCES tracks,
  verdict TEXT NOT NULL CHECK (verdict IN ('accepted', 'rejected', 'deferred')),
  note TEXT NOT NULL,
  analyst TEXT NOT NULL,
  decided_at TEXT NOT NULL,
  run_id INTEGER REFERENCES runs,
  PRIMARY KEY (a, b),
  CHECK (a <> b)
) STRICT, WITHOUT ROWID;
CREATE INDEX decisions_by_later ON decisions (b);

CREATE TABLE exclusions (
  track_id INTEGER NOT NULL REFERENCES tracks,
  point INTEGER NOT NULL,
  PRIMARY KEY (track_id, point)
) STRICT, WITHOUT ROWID;

CREATE TABLE object_labels (
  object_id INTEGER PRIMARY KEY,
  name TEXT NOT NULL,
  tags TEXT NOT NULL, -- JSON
  note TEXT NOT NULL
) STRICT;

CREATE TABLE edits (
  id INTEGER PRIMARY KEY,
  kind TEXT NOT NULL,
  summary TEXT NOT NULL,
  note TEXT NOT NULL,
  analyst TEXT NOT NULL,
  made_at TEXT NOT NULL,
  run_id INTEGER REFERENCES runs,
  state TEXT NOT NULL CHECK (state IN ('done', 'undone', 'abandoned', 'final')),
  a INTEGER, -- the link, for an edit of just one
  b INTEGER
) STRICT;
CREATE INDEX edits_by_state ON edits (state);

-- JSON lists of changed rows, before and after. A new run makes the posterior's list void.
CREATE TABLE edit_changes (
  edit_id INTEGER PRIMARY KEY REFERENCES edits,
  facts TEXT NOT NULL,
  posterior TEXT
) STRICT;
