// A cheap first fit for groups far from GEO that span a revolution or more. Nearly all that are proposed
// are false, and integrating an eccentric orbit is dear. This fit has only the steady turning by J2, and
// allows for the other forces with a wide offset in each track's position.
import { ARCSEC, DAY_S, EARTH_RATE_RAD_S } from '../../../astro/constants';
import { norm } from '../../../astro/vector';
import { Fit, type Regulariser } from './fit';
import { isFarFromGeo, Likelihood } from './likelihood';
import { withSharedErrors, type PreparedTrack } from '../track/prepare';

/** Over this time the forces that are left out shift a track by about this angle, and its rate by this share. */
const LONGEST_S = 5 * DAY_S;
const OFFSET_ARCSEC = 150;
const RATE_SHARE = 5e-4;
/** Sunlight moves a lighter object by more. */
const LIGHTEST_M2_KG = 1;
/** A group of more tracks has been through many fits already, and is seldom false. */
const MOST_TRACKS = 24;
/** Multiplies the limit on χ². */
const LENIENCE = 1.5;

const blurred = new WeakMap<PreparedTrack, PreparedTrack | null>();

/** Null for a track so long or so fast that the forces show within it, or that already has a wide offset. */
function blur(track: PreparedTrack): PreparedTrack | null {
  let known = blurred.get(track);
  if (known === undefined) {
    const shown = (RATE_SHARE * Math.max(norm(track.rateRadS), EARTH_RATE_RAD_S)) ** 2 > track.rateVariance;
    const wide = track.sharedVariance > (0.5 * OFFSET_ARCSEC * ARCSEC) ** 2;
    known = shown || wide ? null : withSharedErrors(track, { biasArcsec: OFFSET_ARCSEC, timingS: 0 });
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

  /** Whether a full fit of these tracks from x would plainly stay above `limit`. */
  refuses(
    { tracks, epoch, reachRad }: Likelihood,
    prior: Regulariser,
    x: Float64Array,
    limit: number,
  ): boolean {
    const far = isFarFromGeo(x) && Math.abs(x[6]) < LIGHTEST_M2_KG;
    if (!far || x[0] * reachRad < 2 || reachRad > EARTH_RATE_RAD_S * LONGEST_S || tracks.length > MOST_TRACKS)
      return false;
    const loose: PreparedTrack[] = [];
    for (const track of tracks) {
      const wider = blur(track);
      if (!wider) return false;
      loose.push(wider);
    }
    this.likelihood.load(loose, epoch);
    return this.fit.converge(this.likelihood, prior, x, LENIENCE * limit) === 'no-fit';
  }
}
