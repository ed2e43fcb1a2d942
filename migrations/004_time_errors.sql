-- The standard error of an observation's time, in seconds. Null where the observer stated none.
ALTER TABLE observations ADD COLUMN sigma_time_s REAL CHECK (sigma_time_s >= 0);
