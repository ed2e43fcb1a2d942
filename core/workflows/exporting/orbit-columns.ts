// How orbits are spelled in every table that is written.
import { DEG } from '../../astro/constants';
import { toKeplerian, toState } from '../../astro/elements';
import type { Orbit } from '../../astro/records';
import { formatIso } from '../../astro/time';
import type { Cell } from '../../formats/csv-writer';
import type { Burn, Estimate, OrbitSummary } from '../../inference/types';

const STATE_HEADER = ['x_km', 'y_km', 'z_km', 'vx_km_s', 'vy_km_s', 'vz_km_s'];

export const ORBIT_HEADER = [
  ...['a_km', 'e', 'i_deg', 'node_deg', 'perigee_deg', 'mean_anomaly_deg'],
  ...['h', 'k', 'p', 'q', 'lambda_deg', 'area_to_mass_m2_kg', 'epoch'],
  ...STATE_HEADER,
];

/** Osculating elements and the state, in GCRS. */
export function orbitCells({ epoch, elements, areaToMass }: Orbit): Cell[] {
  const { aKm, e, iDeg, nodeDeg, perigeeDeg, meanAnomalyDeg } = toKeplerian(elements);
  const { h, k, p, q, lambdaRad } = elements;
  const { positionKm, velocityKmS } = toState(elements);
  return [
    ...[aKm, e, iDeg, nodeDeg, perigeeDeg, meanAnomalyDeg],
    ...[h, k, p, q, lambdaRad / DEG, areaToMass, formatIso(epoch, 6)],
    ...positionKm,
    ...velocityKmS,
  ];
}

const STATISTICS = ['mean', 'sd', 'low', 'high'] as const;
const estimateHeader = (name: string, unit: string): string[] =>
  STATISTICS.map((each) => `${name}_${each}${unit}`);

/** Nine digits of a are 0.1 m. */
const estimateCells = (estimate: Estimate | null): Cell[] =>
  STATISTICS.map((each) => estimate && Number(estimate[each].toPrecision(9)));

/** Each of these cells has a value for every burn, with spaces between them. */
const BURN_COLUMNS: Record<string, (burn: Burn) => string> = {
  burn_probability: ({ probability }) => probability.toFixed(3),
  burn_from: ({ from }) => formatIso(from, 0),
  burn_to: ({ to }) => formatIso(to, 0),
  burn_delta_v_m_s: ({ deltaVMS }) => deltaVMS.mean.toFixed(4),
  burn_delta_v_sd_m_s: ({ deltaVMS }) => deltaVMS.sd.toFixed(4),
};

export const SUMMARY_HEADER = [
  ...['family', 'rms_arcsec', 'manoeuvres'],
  ...ORBIT_HEADER,
  ...estimateHeader('a', '_km'),
  ...estimateHeader('e', ''),
  ...estimateHeader('i', '_deg'),
  ...estimateHeader('area_to_mass', '_m2_kg'),
  ...['unmodelled_m_s', 'burn_interval_days'],
  ...Object.keys(BURN_COLUMNS),
];

export function summaryCells(orbit: OrbitSummary | null): Cell[] {
  if (!orbit) return SUMMARY_HEADER.map(() => null);
  return [
    orbit.family,
    Number(orbit.rmsArcsec.toPrecision(4)),
    orbit.manoeuvres.map((time) => formatIso(time, 0)).join(' '),
    ...orbitCells(orbit.best),
    ...[orbit.aKm, orbit.e, orbit.iDeg, orbit.areaToMass].flatMap(estimateCells),
    orbit.unmodelledMS,
    orbit.burnIntervalDays && Number(orbit.burnIntervalDays.toPrecision(2)),
    ...Object.values(BURN_COLUMNS).map((cell) => orbit.burns?.map(cell).join(' ')),
  ];
}
