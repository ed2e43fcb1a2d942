// The orbits that one curved track allows far from GEO. Its curvature nearly fixes the range, so they lie
// along a ridge that a lattice over the whole admissible region would step across.
import { newVector } from '../../matrix';
import { WIDEST } from '../../prior/families';
import type { Prior } from '../../prior/prior';
import { regulariser } from '../fitting/fit';
import { Likelihood } from '../fitting/likelihood';
import { coverWithBeads } from '../sampling/beads';
import { ChartFit } from '../sampling/chart-fit';
import { RANGE_RATE, RangeChart } from '../sampling/range-chart';
import type { PreparedTrack } from '../track/prepare';
import { overAdmissibleRegion, SURVEY_LATTICE } from './admissible';

const likelihood = new Likelihood('two-body');
/** The beads are as far apart as for a sample of this size. */
const DRAWS = 100;

/** Element vectors at the track's time, the likeliest first. */
export function ridgeOrbits(track: PreparedTrack, prior: Prior): Float64Array[] {
  likelihood.load([track], track.time);
  // The lattice points that follow the track best, one for each third of the range rates.
  const best = new Map<number, { y: Float64Array; chi2: number }>();
  overAdmissibleRegion(track, SURVEY_LATTICE, (x, y) => {
    const third = Math.max(-1, Math.min(1, Math.round(y[RANGE_RATE] / 1.5)));
    const chi2 = likelihood.evaluate(x, null);
    if (chi2 < (best.get(third)?.chi2 ?? Infinity)) best.set(third, { y: y.slice(), chi2 });
  });
  const seeds = [...best.values()].sort((a, b) => a.chi2 - b.chi2).map(({ y }) => y);
  const fit = new ChartFit(likelihood, new RangeChart(track));
  const gaussians = regulariser(prior, WIDEST, { mean: 0, sd: 1 });
  gaussians.precision.fill(0, 0, 6);
  const density = (x: Float64Array): number => prior.intensity(WIDEST, x);
  return coverWithBeads({ fit, gaussians, density, draws: DRAWS }, seeds)
    .sort((a, b) => b.lnMass - a.lnMass)
    .flatMap(({ y }) => {
      const x = newVector();
      return fit.chart.toElements(y, x) ? [x] : [];
    });
}
