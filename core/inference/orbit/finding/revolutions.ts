// Starts for two tracks far from GEO with revolutions between them, whose number is unknown. The orbit is
// first fitted with its phase at the second track left free, which one fit does for every count at once
// and which most false pairs fail. Each count that this leaves open then gives a start.
import { DAY_S, EARTH_RATE_RAD_S, TWO_PI } from '../../../astro/constants';
import type { Dynamics } from '../../../astro/records';
import { meanNu, secularDriftInto } from '../../../astro/secular';
import { noKicks } from '../../../astro/unmodelled';
import { copyVector, DIM, newVector } from '../../matrix';
import { highestEccentricity, type Prior } from '../../prior/prior';
import { Drift } from '../fitting/drift';
import type { Expansion } from '../fitting/expansion';
import { Fit, regulariser, type Objective, type Regulariser } from '../fitting/fit';
import { LUNISOLAR_A_DAY, sizeRad } from '../fitting/likelihood';
import { SLOPES, turningSlopesInto } from '../fitting/precession';
import type { Start } from '../fitting/record';
import { MISS, ROW, Rows } from '../fitting/rows';
import { WIDEST } from '../../prior/families';
import { NODE, type PreparedTrack } from '../track/prepare';

/** The seventh parameter is here the mean longitude at the second track. */
export const PHASE = 6;
/** What the forces besides J2's steady turning do to the elements within a revolution. */
const LEFT_OUT = 3e-4;
/** A fit may have this χ², and 2 more for each measurement to spare; a count, this much more than the best count. */
const [MOST_CHI2, WORSE_CHI2] = [25, 20];
/** Fits from two guesses that end this near in (ν, h, k) are one. */
const SAME_ORBIT = 0.08;
/** How closely an orbit is held to a whole count, and the step for that count's derivatives. */
const [COUNT_SD, NUDGE] = [5e-4, 1e-7];
export const MOST_COUNTS = 24;
/** More revolutions than any orbit that is searched makes in the longest gap. */
const MOST_WALKED = 400;

const rows = new Rows();
const drift = new Drift();
const slopes = new Float64Array(SLOPES);
const [local, turned, by] = [newVector(), newVector(), newVector()];

class FreePhase implements Objective {
  sharpness = 0.5;
  /** The count of revolutions that the orbit is held to; NaN leaves the phase free. */
  count = NaN;
  private first!: PreparedTrack;
  private second!: PreparedTrack;
  /** The time over which J2 acts. */
  private forcedS = 0.5;
  private readonly leftOut = noKicks();

  load(first: PreparedTrack, second: PreparedTrack, perturbed: boolean): void {
    [this.first, this.second] = [first, second];
    this.forcedS = perturbed ? second.time - first.time : 0;
    this.sharpness = 1 / Math.sqrt(Math.min(first.variance, second.variance));
    const size = perturbed ? LEFT_OUT + (LUNISOLAR_A_DAY * Math.abs(this.forcedS)) / DAY_S : 0;
    Object.assign(this.leftOut, { nu: 2 * size, e: size, plane: size / 2 });
  }

  size(step: Float64Array): number {
    return sizeRad(step, 0) + Math.abs(step[PHASE]);
  }

  evaluate(x: Float64Array, expansion: Expansion): number {
    if (!rows.begin(x) || !rows.fill(this.first, x, 0, true)) return Infinity;
    expansion.clear(x);
    let { chi2 } = rows;
    for (let at = 0; at < rows.end; at += ROW) {
      for (let i = 0; i < DIM; i++) by[i] = rows.values[at + i];
      expansion.add(by, rows.values[at + MISS], 1);
    }
    secularDriftInto(x, this.forcedS, turned);
    for (let i = 0; i < 6; i++) local[i] = i === 3 ? x[PHASE] : x[i] + turned[i];
    if (!rows.fill(this.second, local, 0, true)) return Infinity;
    turningSlopesInto(x, this.forcedS, slopes);
    drift.reset(this.leftOut);
    const { values } = rows;
    for (let at = 0; at < rows.end; at += ROW) {
      for (let j = 0; j < 6; j++) {
        by[j] = j === 3 ? 0 : values[at + j];
        for (let i = 1; i < 6; i++) if (i !== 3) by[j] += slopes[j * 6 + i] * values[at + i];
      }
      by[PHASE] = values[at + 3];
      drift.take(values, at, by);
      expansion.add(by, drift.miss, 1 / drift.variance);
      chi2 += drift.miss ** 2 / drift.variance;
    }
    return (expansion.chi2 = Number.isNaN(this.count) ? chi2 : chi2 + this.holdCount(x, expansion));
  }

  /** Takes the count as one more measurement, and returns its χ². */
  private holdCount(x: Float64Array, expansion: Expansion): number {
    const turns = this.turns(x);
    copyVector(x, local);
    for (let i = 0; i < DIM; i++) {
      local[i] += NUDGE;
      by[i] = (this.turns(local) - turns) / (NUDGE * COUNT_SD);
      local[i] = x[i];
    }
    const miss = (turns - this.count) / COUNT_SD;
    expansion.add(by, miss, 1);
    return miss * miss;
  }

  /** The revolutions that the orbit x makes between the tracks, less the part of one that its phases say. */
  turns(x: Float64Array): number {
    secularDriftInto(x, this.forcedS, turned);
    const nu = this.forcedS === 0 ? x[0] : meanNu(x);
    return (
      (x[3] + turned[3] + nu * EARTH_RATE_RAD_S * (this.second.time - this.first.time) - x[PHASE]) / TWO_PI
    );
  }
}

export class Revolutions {
  /** Whether the last pair left more counts open than it was given starts for. */
  capped = false;
  private readonly objective = new FreePhase();
  private readonly fit = new Fit();
  private readonly open: Regulariser;
  private readonly found: { x: Float64Array; chi2: number }[] = [];

  constructor(
    prior: Prior,
    readonly dynamics: Dynamics,
  ) {
    this.open = regulariser(prior, WIDEST, { mean: 0, sd: Infinity });
  }

  /** `guesses` are orbits through `first` at its time, each with its `PHASE`. */
  starts(first: PreparedTrack, second: PreparedTrack, guesses: readonly Float64Array[]): Start[] {
    const { objective, fit, found } = this;
    objective.load(first, second, this.dynamics === 'perturbed');
    const limit = MOST_CHI2 + 2 * Math.max(0, (2 * (first.nodes.length + second.nodes.length)) / NODE - DIM);
    found.length = 0;
    const centres: Float64Array[] = [];
    for (const guess of guesses) {
      objective.count = NaN;
      if (fit.iterate(objective, this.open, guess, limit) !== 'converged') continue;
      const [centre, least] = [fit.x.slice(), fit.chi2];
      if (
        centres.some(
          (known) =>
            Math.hypot(known[0] - centre[0], known[1] - centre[1], known[2] - centre[2]) < SAME_ORBIT,
        )
      )
        continue;
      centres.push(centre);
      const turns = objective.turns(centre);
      for (const way of [-1, 1]) {
        let x = centre;
        for (let step = 0; step < MOST_WALKED && Number.isFinite(turns); step++) {
          objective.count = Math.ceil(turns) + (way > 0 ? step : -1 - step);
          if (fit.iterate(objective, this.open, x, Math.min(limit, least + WORSE_CHI2)) !== 'converged')
            break;
          x = fit.x.slice();
          if (!(x[0] > 0.15)) break;
          if (Math.hypot(x[1], x[2]) < highestEccentricity(x[0]) + 0.02) found.push({ x, chi2: fit.chi2 });
        }
      }
    }
    this.capped = found.length > MOST_COUNTS;
    return found
      .sort((a, b) => a.chi2 - b.chi2)
      .slice(0, MOST_COUNTS)
      .map(({ x }) => ({ shape: WIDEST, epoch: first.time, x: x.with(PHASE, 0) }));
  }
}
