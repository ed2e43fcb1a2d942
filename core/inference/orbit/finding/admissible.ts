// A lattice over the ranges and range rates at which a track could be a bound orbit that misses the
// Earth. Far from GEO one track's posterior fills that whole region, so no Gaussian describes it.
import { MU_KM3_S2 } from '../../../astro/constants';
import { dot, norm } from '../../../astro/vector';
import { newVector } from '../../matrix';
import { highestEccentricity } from '../../prior/prior';
import type { Attributable } from '../track/prepare';
import { LN_RANGE, RANGE_RATE, RangeChart } from '../sampling/range-chart';

const NEAREST_KM = 245;
const FARTHEST_KM = 150000;
const BANDS = 54;
/** The width of a band in log range. */
export const BAND = Math.log(FARTHEST_KM / NEAREST_KM) / BANDS;
const WIDEST_ORBIT_KM = 120000;
const GOLDEN = (Math.sqrt(5) - 1) / 2;

/** Ranges in each band of 12%, and range rates at each range. */
export interface Fineness {
  ranges: number;
  rates: number;
}

export const SURVEY_LATTICE: Fineness = { ranges: 3, rates: 12 };
export const FINE_LATTICE: Fineness = { ranges: 6, rates: 30 };

const [x, y] = [newVector(), newVector()];

/** Calls `visit` with each admissible point's elements, its coordinates and the area that it stands for. */
export function overAdmissibleRegion(
  track: Attributable,
  fineness: Fineness,
  visit: (x: Float64Array, y: Float64Array, area: number) => void,
): void {
  const chart = new RangeChart(track);
  const { direction, rateRadS, siteKm, siteKmS } = track;
  const [rise, siteKm2, siteAlong] = [dot(direction, siteKm), dot(siteKm, siteKm), dot(direction, siteKmS)];
  const [siteAcross2, together, rate2] = [
    norm(siteKmS) ** 2 - siteAlong ** 2,
    dot(rateRadS, siteKmS),
    norm(rateRadS) ** 2,
  ];
  y.fill(0);
  y[2] = chart.rateE;
  y[3] = chart.rateN;

  const sweep = (lnRange: number, count: number, phase: number, each?: typeof visit): boolean => {
    const rangeKm = Math.exp(lnRange);
    const radiusKm = Math.sqrt(siteKm2 + rangeKm * (2 * rise + rangeKm));
    const across2 = siteAcross2 + rangeKm * (2 * together + rangeKm * rate2);
    const spare2 = MU_KM3_S2 * (2 / radiusKm - 1 / WIDEST_ORBIT_KM) - across2;
    if (spare2 <= 0) return false;
    const step = (2 * Math.sqrt(spare2)) / count;
    y[LN_RANGE] = lnRange;
    for (let j = 0; j < count; j++) {
      y[RANGE_RATE] = (j + phase - count / 2) * step - siteAlong;
      if (!chart.toElements(y, x) || Math.sqrt(x[1] * x[1] + x[2] * x[2]) > highestEccentricity(x[0]))
        continue;
      if (!each) return true;
      each(x, y, (step * BAND) / fineness.ranges);
    }
    return false;
  };

  const edge = (band: number): number => Math.log(NEAREST_KM) + band * BAND;
  for (let band = 0, below = false; band < BANDS; band++) {
    const above = sweep(edge(band + 1), 3, 0.5);
    for (let i = 0; (below || above) && i < fineness.ranges; i++) {
      const row = band * fineness.ranges + i;
      sweep(edge((row + 0.5) / fineness.ranges), fineness.rates, (row * GOLDEN) % 1, visit);
    }
    below = above;
  }
}
