// A cheap first fit for groups far from GEO that span a revolution or more. Nearly all that are proposed
// are false, and integrating an eccentric orbit is dear. This fit has only the steady effect of J2. What
// the other forces do within a revolution is allowed for by a wide offset in each track's position, and
// what they add up to by a wider drift.
import { ARCSEC, EARTH_RATE_RAD_S } from '../../../astro/constants';
import { norm } from '../../../astro/vector';
import { Fit, type Regulariser } from './fit';
import { isFarFromGeo, Likelihood } from './likelihood';
import { withSharedErrors, withWiderErrors, type PreparedTrack } from '../track/prepare';

/** The forces that are left out shift a track by about this angle, and its rate by this share. */
const OFFSET_ARCSEC = 150;
const RATE_SHARE = 5e-4;
/** Sunlight moves a lighter object by more. */
const LIGHTEST_M2_KG = 1;
/** A group of more tracks has been through many fits already, and is seldom false. */
const MOST_TRACKS = 24;
/** Multiplies the limit on χ². */
const LENIENCE = 1.5;

const blurred = new WeakMap<PreparedTrack, PreparedTrack>();

function blur(track: PreparedTrack): PreparedTrack {
  let known = blurred.get(track);
  if (!known) {
    const shown =
      (RATE_SHARE * Math.max(norm(track.rateRadS), EARTH_RATE_RAD_S)) / Math.sqrt(track.rateVariance);
    const biasArcsec = Math.hypot(OFFSET_ARCSEC, Math.sqrt(track.sharedVariance) / ARCSEC);
    known = withSharedErrors(withWiderErrors(track, Math.max(1, shown)), { biasArcsec, timingS: 0 });
    blurred.set(track, known);
  }
  return known;
}

export class Sieve {
  private readonly likelihood = new Likelihood('perturbed');
  private readonly fit = new Fit();

  constructor() {
    this.likelihood.secular = true;
  }

  /** Whether a full fit of these tracks from x would plainly stay above `limit`. If not, x may be improved. */
  refuses(full: Likelihood, prior: Regulariser, x: Float64Array, limit: number): boolean {
    const { tracks, epoch, reachRad } = full;
    const far = isFarFromGeo(x) && Math.abs(x[6]) < LIGHTEST_M2_KG;
    if (!far || x[0] * reachRad < 2 || tracks.length > MOST_TRACKS) return false;
    this.likelihood.load(tracks.map(blur), epoch);
    this.likelihood.dailyMS = full.dailyMS;
    const outcome = this.fit.converge(this.likelihood, prior, x, LENIENCE * limit);
    if (outcome === 'converged' && tracks.length === 2) {
      // A pair's start is rough. This is better, once its period is changed to undo what the Sun and the Moon do to the phase.
      for (let i = 0; i < 6; i++) x[i] = this.fit.x[i];
      const other = Math.abs(tracks[1].time - epoch) > Math.abs(tracks[0].time - epoch) ? 1 : 0;
      if (!this.likelihood.integrate(x) || !full.integrate(x)) return true;
      x[0] +=
        (this.likelihood.departureRad(other) - full.departureRad(other)) /
        (EARTH_RATE_RAD_S * (tracks[other].time - epoch));
    }
    return outcome === 'no-fit';
  }
}
