-- How far a site may be from its listed position, where its list has too few digits. Null where it has enough.
ALTER TABLE site_list ADD COLUMN uncertainty_m REAL CHECK (uncertainty_m >= 0);
