export const MU_KM3_S2 = 398600.4418;
export const LIGHT_KM_S = 299792.458;
export const AU_KM = 149597870.7;

/** WGS84. */
export const EARTH_RADIUS_KM = 6378.137;
export const EARTH_FLATTENING = 1 / 298.257223563;

/** EGM96, unnormalised. */
export const J2 = 1.08262668e-3;

/** The rate of the Earth rotation angle, and so the mean motion of a geosynchronous orbit. */
export const EARTH_RATE_RAD_S = 7.292115146706979e-5;
export const GEO_RADIUS_KM = Math.cbrt(MU_KM3_S2 / EARTH_RATE_RAD_S ** 2);

export const DAY_S = 86400;
export const TWO_PI = 2 * Math.PI;
/** Radians in one degree, and in one arcsecond. */
export const DEG = Math.PI / 180;
export const ARCSEC = DEG / 3600;
