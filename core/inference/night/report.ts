// What a run says about itself, in words.
import { DAY_S } from '../../astro/constants';
import { earthOrientationAt } from '../../astro/frames';
import { takesErrorsAsStated } from '../orbit/track/prepare';
import type { LinkedObject, TrackStatus } from '../types';
import { MOST_PROPOSALS } from './proposing/extend';
import { MOST_REFINED } from './partitions';
import type { Candidate, Pool } from './pool';
import { LOOSE_REACH_S, MOST_LOOSE, MOST_SEEDS, RATION_BROAD, RATION_LOOSE } from './proposing/predictions';
import { MOST_SUCCESSORS } from './proposing/successors';

export function corrections({ tracks, state: { model } }: Pool): string[] {
  const covered = tracks.filter(({ time }) => earthOrientationAt(time, model.eop)).length;
  const assumed = 'UT1 = UTC and no polar motion';
  const corrected = tracks.filter(({ earthKmS }) => earthKmS.every((speed) => speed === 0)).length;
  return [
    'Leap seconds, precession, nutation and light time',
    corrected === 0
      ? 'Annual aberration'
      : `Annual aberration, but for ${corrected} tracks that came without it`,
    covered === 0
      ? `No Earth-orientation data: ${assumed}`
      : `UT1 and polar motion from Earth-orientation data${covered < tracks.length ? `; ${assumed} for ${tracks.length - covered} tracks that it does not cover` : ''}`,
    model.dynamics === 'two-body'
      ? 'Two-body motion'
      : "Gravity to degree and order 4, the Sun, the Moon, radiation pressure with the Earth's penumbra, and an unmodelled acceleration",
    takesErrorsAsStated(model)
      ? 'Errors as stated'
      : "Each site's error level, bias and timing error; outliers down-weighted",
  ];
}

export interface Limits {
  longestGapS: number;
  restless: boolean;
  unrefined: number;
  objects: readonly LinkedObject[];
}

export function capsHit(
  { tracks, state: { counters } }: Pool,
  { longestGapS, restless, unrefined, objects }: Limits,
): string[] {
  const spanS = (tracks.at(-1)?.time ?? 0) - (tracks.at(0)?.time ?? 0);
  const limited = objects.filter(({ orbit }) => orbit?.limited).length;
  return [
    counters.crowdedSeeds > 0 &&
      `${counters.crowdedSeeds} predictions met more than ${MOST_PROPOSALS} plausible tracks; only the likeliest were fitted`,
    counters.passedOverSeeds > 0 &&
      `${counters.passedOverSeeds} candidates were not grown, as a track of theirs was in ${MOST_SEEDS} better ones; links among such close rivals may be overrated`,
    counters.cappedTurns > 0 &&
      `${counters.cappedTurns} predictions left more counts of revolutions open than were tried`,
    spanS > longestGapS && `Gaps of more than ${longestGapS / DAY_S} days were not searched`,
    counters.swampedRounds > 0 &&
      `Single tracks were not paired across more than ${LOOSE_REACH_S / DAY_S} days, as over ${MOST_LOOSE} were unlinked`,
    counters.swampedLattices > 0 &&
      `Tracks far from GEO were not paired across more than ${LOOSE_REACH_S / DAY_S} days, as over ${MOST_LOOSE} were to be tried`,
    counters.rationedRounds > 0 &&
      `Across more than 90 minutes, only the loosest tracks (at least ${RATION_LOOSE}) were paired, and the ${RATION_BROAD} likeliest tried far from GEO`,
    counters.crowdedSlots > 0 &&
      `Some objects had more than ${MOST_SUCCESSORS} others that a burn could join them to; only the nearest were fitted`,
    limited > 0 && `The sampling of ${limited} orbits met its bound on work, so their intervals are rough`,
    restless && 'The search was still finding plausible candidates when it reached its limit of rounds',
    unrefined > 0 &&
      `${unrefined} contested candidates beyond the ${MOST_REFINED} most doubtful keep Laplace's evidence`,
  ].filter((cap) => typeof cap === 'string');
}

/** Tracks within the first of these times are of one visit; visits beyond the second are of different nights. */
const [VISIT_S, NIGHT_S] = [600, DAY_S / 2];

function restsOnTwoNights({ tracks: members }: Candidate, { tracks }: Pool): boolean {
  const gapsS = members
    .slice(1)
    .map((track, i) => tracks[track].time - tracks[members[i]].time)
    .filter((gapS) => gapS > VISIT_S);
  const brief = members.every((track) => tracks[track].end - tracks[track].start < VISIT_S);
  return brief && gapsS.length === 1 && gapsS[0] > NIGHT_S;
}

export function warnings(
  pool: Pool,
  objects: readonly Candidate[],
  statuses: readonly TrackStatus[],
): string[] {
  const thin = objects.filter((object) => restsOnTwoNights(object, pool)).length;
  const [clutter, failed] = ['clutter', 'failed'].map(
    (status) => statuses.filter((each) => each === status).length,
  );
  const lone = objects.filter(({ tracks }) => tracks.length === 1 && pool.tracks[tracks[0]].lone).length;
  const widened = pool.tracks.reduce((total, { outliers }) => total + outliers.length, 0);
  const tracksAre = (count: number): string => (count === 1 ? '1 track is' : `${count} tracks are`);
  return [
    lone > 0 && `${tracksAre(lone)} a lone point that joins no object`,
    clutter > 0 && `${tracksAre(clutter)} clutter: no family of orbits explains them`,
    failed > 0 && `${tracksAre(failed)} unlinked because the fit failed`,
    thin > 0 &&
      `Objects that rest on one visit in each of two nights: ${thin}. Their odds depend on the prior, and can be several times too high`,
    widened > 0 && `Outlying points down-weighted: ${widened}`,
    ...(pool.state.model.siteErrors ?? []).map(
      ({ site, scale }) =>
        scale !== 1 &&
        `The scatter at ${site} is ${scale.toFixed(2)} times its stated error, and was used instead`,
    ),
  ].filter((warning) => typeof warning === 'string');
}
