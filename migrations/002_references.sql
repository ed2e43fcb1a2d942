-- What the analyst supplies besides observations. Tracks keep their own copy of their site, so a
-- change here reaches only later imports.

CREATE TABLE site_list (
  scheme TEXT NOT NULL CHECK (scheme IN ('own', 'mpc', 'cospar')), -- whose codes these are
  code TEXT NOT NULL,
  name TEXT,
  lat_deg REAL NOT NULL CHECK (lat_deg BETWEEN -90 AND 90),
  lon_deg REAL NOT NULL CHECK (lon_deg BETWEEN -180 AND 360),
  height_m REAL NOT NULL,
  PRIMARY KEY (scheme, code)
) STRICT, WITHOUT ROWID;

-- Empty while the built-in list is used.
CREATE TABLE leap_seconds (
  mjd REAL PRIMARY KEY,
  tai_minus_utc_s REAL NOT NULL
) STRICT, WITHOUT ROWID;

-- SGP4 mean elements of known objects. Of several sets, the one nearest an observation is used.
CREATE TABLE element_sets (
  known_id TEXT NOT NULL,
  epoch REAL NOT NULL,
  name TEXT NOT NULL,
  designator TEXT NOT NULL,
  revolutions_per_day REAL NOT NULL,
  e REAL NOT NULL,
  i_deg REAL NOT NULL,
  node_deg REAL NOT NULL,
  perigee_deg REAL NOT NULL,
  mean_anomaly_deg REAL NOT NULL,
  bstar REAL NOT NULL,
  PRIMARY KEY (known_id, epoch)
) STRICT, WITHOUT ROWID;

-- The choices made in the import preview, for the next file of the same kind.
CREATE TABLE import_choices (
  signature TEXT PRIMARY KEY, -- the format, or a table's header
  choices TEXT NOT NULL -- JSON: the reading options
) STRICT, WITHOUT ROWID;
