// Importance sampling of one part of a posterior: one shape, one count of revolutions, one level of
// unmodelled acceleration and one part of the area-to-mass prior. Log range and range rate are drawn from the beads; the other coordinates are
// then solved for, and drawn from their Gaussian, so the ridge's curvature costs nothing.
import { backSolve, copyVector, DIM, newVector } from '../../matrix';
import { LN_TWO_PI, normalShareBelow, searchTotals } from '../../numeric';
import { LEVELS_M_S } from '../../prior/motions';
import type { Prior } from '../../prior/prior';
import type { Random } from '../../random';
import { coverAdmissibleRegion, coverWithBeads, tetherAt, type Bead } from './beads';
import { FAST, type ChartFit } from './chart-fit';
import { centredOnPlane, regulariser, type Gaussian, type Regulariser } from '../fitting/fit';
import { AREA, chartJacobian, LN_RANGE, RANGE_RATE } from './range-chart';
import { WIDEST } from '../../prior/families';

export interface StratumPlan {
  shape: number;
  /** Its area-to-mass prior, cut at zero; null where the data say nothing of that ratio. */
  areaToMass: Gaussian | null;
  /** The level of unmodelled acceleration, which stands for those from `lowestLevel` up to it. */
  level: number;
  lowestLevel: number;
  /** The log of a constant factor of its prior. */
  lnFactor: number;
  /** Parameters at or near its maxima; none where it is a straight track's whole admissible region. */
  seeds: Float64Array[];
  /** Its expected share of the posterior. */
  share: number;
}

/** Beads are drawn as Student's t with six degrees of freedom, so that their tails cover the posterior's. */
const FREEDOM = 6;

const [y, z, unsolved, atFirst] = [0, 1, 2, 3].map(newVector);

export class Stratum {
  /** The last draw. */
  readonly x = newVector();
  private readonly gaussians: Regulariser;
  /** The orbit whose forces serve its draws. */
  private readonly centre: Float64Array | undefined;
  private readonly beads: Bead[];
  private readonly totals: number[] = [];
  /** For each bead: its centre, its 2×2 factor and its density there. */
  private readonly outlines: Float64Array;
  /** The doubt about the Earth's rotation angle, and how the maximum moves for one deviation of it. */
  private readonly spinSdRad: number;
  private readonly bySpin = newVector();

  constructor(
    private readonly plan: StratumPlan,
    private readonly prior: Prior,
    private readonly fit: ChartFit,
    draws: number,
  ) {
    this.centre = plan.seeds[0];
    this.focus();
    this.gaussians = regulariser(prior, plan.shape, plan.areaToMass ?? { mean: 0, sd: 1 });
    centredOnPlane(this.gaussians, prior, fit.likelihood);
    const widest = plan.shape === WIDEST;
    if (widest) this.gaussians.precision.fill(0, 0, 6);
    const seeds = plan.seeds.flatMap((x) => (fit.chart.fromElements(x, y) ? [y.slice()] : []));
    if (seeds.length > 0) this.centre = this.findCentre(seeds[0]) ?? this.centre;
    this.focus();
    const density = widest ? (x: Float64Array): number => this.intensity(x) : null;
    const covering = { fit, gaussians: this.gaussians, density, draws };
    this.beads = seeds.length > 0 ? coverWithBeads(covering, seeds) : [];
    if (plan.seeds.length === 0) this.beads = coverAdmissibleRegion(covering, fit.likelihood.tracks[0]);
    this.beads.sort((a, b) => b.lnMass - a.lnMass);
    this.spinSdRad = fit.likelihood.tracks[0].spinSdRad;
    if (this.spinSdRad > 0 && this.beads.length === 1 && fit.likelihood.tracks.length > 2) this.followSpin();
    // Flattened a little, in case a bead's mass was underrated.
    const masses = this.beads.map(({ lnMass }) => Math.exp(0.85 * (lnMass - this.beads[0].lnMass)));
    const total = masses.reduce((sum, mass) => (this.totals.push(sum + mass), sum + mass), 0);
    this.outlines = new Float64Array(6 * masses.length);
    this.beads.forEach(({ y: centre, factor }, b) => {
      const outline = [centre[LN_RANGE], centre[RANGE_RATE], factor[40], factor[47], factor[48]];
      this.outlines.set([...outline, (masses[b] * factor[40] * factor[48]) / (2 * Math.PI * total)], 6 * b);
    });
  }

  /** The seed was found under a wider prior of Cr·A/m, and may be too far from here to share its forces. */
  private findCentre(seed: Float64Array): Float64Array | null {
    const { fit } = this;
    if (!fit.likelihood.perturbed) return null;
    const [{ tracksForces }, x] = [fit, newVector()];
    copyVector(seed, y);
    fit.tracksForces = true;
    const settled = fit.settle(y, this.gaussians, tetherAt(y[LN_RANGE], y[RANGE_RATE], 1));
    fit.tracksForces = tracksForces;
    return settled && fit.chart.toElements(y, x) ? x : null;
  }

  /** Sets the likelihood up for this stratum. Call it before drawing, after any other has drawn. */
  focus(): void {
    const { likelihood } = this.fit;
    likelihood.dailyMS = LEVELS_M_S[this.plan.level];
    likelihood.priorSd = this.prior.shapes[this.plan.shape].eSd;
    if (this.centre && likelihood.isStale(this.centre)) likelihood.integrate(this.centre);
  }

  private intensity(x: Float64Array): number {
    return this.prior.intensity(this.plan.shape, this.fit.likelihood.withFirstPlane(x, atFirst));
  }

  private followSpin(): void {
    const { fit, bySpin } = this;
    const centre = this.beads[0].y;
    copyVector(centre, y);
    fit.likelihood.spinRad = this.spinSdRad;
    const settled = fit.settle(y, this.gaussians, tetherAt(centre[LN_RANGE], centre[RANGE_RATE], 1));
    fit.likelihood.spinRad = 0;
    for (let i = 0; settled && i < DIM; i++) bySpin[i] = y[i] - centre[i];
  }

  /** The best orbit at the heaviest bead's range and range rate, with its own forces; if the prior allows it. Call it last. */
  peak(): Float64Array | null {
    const { fit, gaussians } = this;
    const x = newVector();
    copyVector(this.beads[0].y, y);
    fit.tracksForces = true;
    fit.likelihood.exact = true;
    const tether = tetherAt(y[LN_RANGE], y[RANGE_RATE], 0.3);
    let settled = fit.settle(y, gaussians, tether);
    if (y[AREA] < 0) {
      const atZero = {
        ...gaussians,
        mean: gaussians.mean.with(6, 0),
        precision: gaussians.precision.with(6, 1e10),
      };
      settled = fit.settle(y, atZero, tether);
      y[AREA] = 0;
    }
    return settled && fit.chart.toElements(y, x) && this.intensity(x) > 0 ? x : null;
  }

  private proposalDensity(): number {
    const { outlines } = this;
    let density = 0;
    for (let at = 0; at < outlines.length; at += 6) {
      const v = y[RANGE_RATE] - outlines[at + 1];
      const first = outlines[at + 2] * (y[LN_RANGE] - outlines[at]) + outlines[at + 3] * v;
      const second = outlines[at + 4] * v;
      const base = 1 + (first * first + second * second) * (1 / FREEDOM);
      density += outlines[at + 5] / (base * base * base * base);
    }
    return density;
  }

  /** Draws into `x`, and returns the log weight: count × prior × likelihood over the proposal. */
  draw(random: Random): number {
    const spin = this.spinSdRad && random.normal();
    this.fit.likelihood.spinRad = spin * this.spinSdRad;
    const lnWeight = this.drawAt(spin, random);
    this.fit.likelihood.spinRad = 0;
    return lnWeight;
  }

  private drawAt(spin: number, random: Random): number {
    const { beads, totals, fit, plan, x } = this;
    if (beads.length === 0) return -Infinity;
    const bead = beads[searchTotals(totals, random.uniform() * totals[totals.length - 1])];
    const radius = Math.sqrt(FREEDOM * (1 / Math.cbrt(random.uniform()) - 1));
    const angle = random.angleRad();
    z.fill(0);
    z[LN_RANGE] = radius * Math.cos(angle);
    z[RANGE_RATE] = radius * Math.sin(angle);
    copyVector(bead.y, y);
    addBackSolved(bead.factor, DIM);
    let density = this.proposalDensity();
    for (let i = 0; i < DIM; i++) y[i] += spin * this.bySpin[i];
    // Where there is no orbit to solve for, the bead's own Gaussian still reaches the ones beside it.
    copyVector(y, unsolved);
    const solved = fit.settle(y, this.gaussians, null);
    if (!solved) copyVector(unsolved, y);
    const { factor } = solved ? fit : bead;

    for (let i = 0; i < FAST; i++) density *= factor[i * DIM + i];
    let lnProposal = Math.log(density) - 0.5 * FAST * LN_TWO_PI;
    for (let i = 0; i < AREA; i++) lnProposal -= 0.5 * (z[i] = random.normal()) ** 2;
    let lnPrior = plan.lnFactor;
    if (plan.areaToMass) {
      const lowest = -y[AREA] * factor[AREA * DIM + AREA];
      lnProposal += drawAbove(lowest, random);
      addBackSolved(factor, FAST);
      const { mean, sd } = plan.areaToMass;
      lnPrior -=
        0.5 * ((y[AREA] - mean) / sd) ** 2 + Math.log(sd * normalShareBelow(mean / sd)) + 0.5 * LN_TWO_PI;
    } else {
      z[AREA] = 0;
      addBackSolved(factor, FAST);
      lnPrior -= 0.5 * LN_TWO_PI;
    }
    if (!fit.chart.toElements(y, x)) return -Infinity;
    lnPrior += Math.log(this.intensity(x) * chartJacobian(x, y[LN_RANGE]));
    if (lnPrior === -Infinity) return lnPrior;
    const chi2 = fit.likelihood.evaluate(x, null);
    return fit.likelihood.lnPeak - 0.5 * chi2 + lnPrior - lnProposal;
  }
}

/** y += L⁻ᵀz. */
function addBackSolved(factor: Float64Array, size: number): void {
  backSolve(factor, z, size);
  for (let i = 0; i < size; i++) y[i] += z[i];
}

/** Draws z[AREA] above `lowest`, from a normal or an exponential tail; returns ln(density · √2π). */
function drawAbove(lowest: number, random: Random): number {
  if (lowest > 1) {
    const excess = -Math.log(random.uniform()) / lowest;
    z[AREA] = lowest + excess;
    return Math.log(lowest) - lowest * excess + 0.5 * LN_TWO_PI;
  }
  do z[AREA] = random.normal();
  while (z[AREA] < lowest);
  return -0.5 * z[AREA] ** 2 - Math.log(normalShareBelow(-lowest));
}
