// Statistical ranging as the paper gives it: Gaussian angles about the observed ones, and two correlated ranges.
import { DAY_S } from '../../astro/constants';
import type { Random } from '../random';
import type { Likelihood, OrbitVector } from './likelihood';
import type { Proposal } from './mixture';
import { RangingChart, type Endpoints } from './ranging';
import type { RangingSettings } from './types';

/** The paper's rule reaches 1 at e = 0 and passes it at gaps of one to two days, where no step could be taken. */
const LARGEST_CORRELATION = 1 - 1e-5;
const LN_AREA_STEP = 0.5;

export function rangeSigmaKm(gapS: number): number {
  return 5000 / (gapS / 34);
}

export function rangeCorrelation(gapS: number, eccentricity: number): number {
  const rule = 1 - 2 * eccentricity * Math.sin((Math.PI * gapS) / DAY_S);
  return Math.max(-LARGEST_CORRELATION, Math.min(LARGEST_CORRELATION, rule));
}

export class PaperProposal {
  private readonly charts = new Map<string, RangingChart>();

  /** `typical` is the paper's initial guess: it gives the eccentricity, and the fixed mean of the ranges. */
  constructor(
    private readonly likelihood: Likelihood,
    private readonly typical: OrbitVector,
  ) {}

  /** The move stays on the present orbit's branch. Null where it leads to no orbit. */
  propose(from: OrbitVector, settings: RangingSettings, random: Random): Proposal | null {
    const chart = this.chartOf(settings.endpoints, random);
    const [first, second] = chart.endpoints;
    const gapS = second.time - first.time;
    const here = gapS > 0 ? chart.locate(from) : null;
    const centre = settings.rangeMean === 'fixed' ? chart.locate(this.typical) : here;
    if (!here || !centre) return null;

    const sigmaKm = rangeSigmaKm(gapS);
    const correlation = rangeCorrelation(gapS, Math.hypot(this.typical[1], this.typical[2]));
    const apart = Math.sqrt(1 - correlation * correlation);
    const common = random.normal();
    const drawn = Float64Array.of(
      first.firstRad * random.normal(),
      first.secondRad * random.normal(),
      centre.coordinates[2] + sigmaKm * common,
      second.firstRad * random.normal(),
      second.secondRad * random.normal(),
      centre.coordinates[5] + sigmaKm * (correlation * common + apart * random.normal()),
      from[6] + (this.likelihood.perturbed ? LN_AREA_STEP : 0) * random.normal(),
    );
    const orbit = chart.orbitAt(drawn, here.branch);
    const there = typeof orbit === 'string' ? null : chart.locate(orbit);
    if (typeof orbit === 'string' || !there) return null;

    const lnDensity = (x: Float64Array, mean: Float64Array): number => {
      const near = (x[2] - mean[2]) / sigmaKm;
      const far = ((x[5] - mean[5]) / sigmaKm - correlation * near) / apart;
      const angles =
        (x[0] / first.firstRad) ** 2 +
        (x[1] / first.secondRad) ** 2 +
        (x[3] / second.firstRad) ** 2 +
        (x[4] / second.secondRad) ** 2;
      return -0.5 * (angles + near * near + far * far);
    };
    const back = lnDensity(here.coordinates, settings.rangeMean === 'fixed' ? centre.coordinates : drawn);
    const forth = lnDensity(drawn, centre.coordinates);
    return { orbit, lnHastings: back + here.lnJacobian - forth - there.lnJacobian };
  }

  private chartOf(choice: RangingSettings['endpoints'], random: Random): RangingChart {
    const { sightings } = this.likelihood;
    let endpoints: Endpoints = [0, sightings.length - 1];
    if (choice === 'random') {
      const one = random.below(sightings.length);
      const other = (one + 1 + random.below(sightings.length - 1)) % sightings.length;
      endpoints = sightings[one].time < sightings[other].time ? [one, other] : [other, one];
    }
    const key = endpoints.join();
    if (!this.charts.has(key))
      this.charts.set(key, new RangingChart(this.likelihood, endpoints, this.typical));
    return this.charts.get(key)!;
  }
}
