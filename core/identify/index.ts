// Names our objects from a catalogue of element sets. Only the measurements are used, not our orbits,
// so a lone track can be named too.
import { ARCSEC, DAY_S } from '../astro/constants';
import { temeToGcrs } from '../astro/frames';
import { observerAt } from '../astro/observe';
import type { EarthOrientation, Track } from '../astro/records';
import { direction, rotate, skyAxes, transpose } from '../astro/vector';
import type { ElementSet } from '../formats/elements/element-set';
import { lnSum } from '../inference/numeric';
import { matchOf, type Look } from './evidence';
import { isHigh } from './expectations';
import { KnownSky, OLDEST_DAYS } from './nearby';
import { settleClaims, type Claim } from './rivals';

export interface Identification {
  knownId: string;
  name: string;
  designator: string;
  probability: number;
  /** From the elements' epoch to the observations. */
  ageDays: number;
  /** Between the measured and the predicted places. */
  offsetArcsec: number;
}

export interface IdentifyRequest {
  tracks: readonly Track[];
  /** Each lists its tracks by their places in `tracks`. */
  objects: readonly { tracks: readonly number[] }[];
  sets: readonly ElementSet[];
  eop?: EarthOrientation | undefined;
}

/** A name is given only where it is four times as likely as all else together. */
export const NAMING_PROBABILITY = 0.8;
const SMALLEST_PROBABILITY = 0.001;
const SMALLEST_LN_ODDS = Math.log(SMALLEST_PROBABILITY);
const LOOKS_PER_TRACK = 6;
/** One set describes an object for only so long, since satellites manoeuvre. */
const WEIGHED_SPAN_S = 3 * DAY_S;

function looksOf({ observations, site, aberration }: Track, eop: EarthOrientation | undefined): Look[] {
  const toTeme = transpose(temeToGcrs(observations[0].time));
  const count = Math.min(LOOKS_PER_TRACK, observations.length);
  return Array.from({ length: count }, (_, index) => {
    const point = observations[Math.round((index * (observations.length - 1)) / Math.max(1, count - 1))];
    const { positionKm, earthVelocityKmS } = observerAt(site, point.time, { aberration, eop });
    const towards = direction(point.raDeg, point.decDeg);
    const { east, north } = skyAxes(towards);
    return {
      time: point.time,
      observer: {
        positionKm: rotate(toTeme, positionKm),
        earthVelocityKmS: rotate(toTeme, earthVelocityKmS),
      },
      towards: rotate(toTeme, towards),
      axes: [
        { along: rotate(toTeme, east), sigmaRad: point.sigmaRaArcsec * ARCSEC },
        { along: rotate(toTeme, north), sigmaRad: point.sigmaDecArcsec * ARCSEC },
      ],
    };
  });
}

const startOf = (track: Track): number => track.observations[0].time;
const endOf = (track: Track): number => track.observations[track.observations.length - 1].time;

/** The distance in time to the nearest epoch of any set. */
function staleness(sets: readonly ElementSet[]): (track: Track) => number {
  const days = [...new Set(sets.map(({ epoch }) => Math.round(epoch / DAY_S)))];
  return (track) =>
    days.reduce((least, day) => Math.min(least, Math.abs(startOf(track) / DAY_S - day)), Infinity);
}

/** For each object, the known objects that it may be, the likeliest first. */
export function weighIdentities({ tracks, objects, sets, eop }: IdentifyRequest): Identification[][] {
  const sky = new KnownSky(sets);
  const members = objects.map((object) =>
    object.tracks.map((at) => tracks[at]).sort((a, b) => startOf(a) - startOf(b)),
  );
  const typicalEpoch = sets.map(({ epoch }) => epoch).sort((a, b) => a - b)[sets.length >> 1];
  const anchors = members.map((own) =>
    own.reduce((a, b) => (Math.abs(startOf(b) - typicalEpoch) < Math.abs(startOf(a) - typicalEpoch) ? b : a)),
  );
  const claims: (Claim & Omit<Identification, 'probability'>)[] = [];
  for (const object of [...objects.keys()].sort((a, b) => startOf(anchors[a]) - startOf(anchors[b]))) {
    const anchor = looksOf(anchors[object], eop);
    const nearby = sky
      .near(anchor[0])
      .filter((known) => (matchOf([anchor], known)?.lnOdds ?? -Infinity) > SMALLEST_LN_ODDS);
    if (nearby.length === 0) continue;
    const looks = members[object]
      .filter((track) => Math.abs(startOf(track) - anchor[0].time) < WEIGHED_SPAN_S)
      .map((track) => looksOf(track, eop));
    const own = new Map<string, (typeof claims)[number]>();
    for (const known of nearby) {
      const match = matchOf(looks, known);
      if (!match || match.lnOdds <= SMALLEST_LN_ODDS) continue;
      const { knownId, name, designator } = known.set;
      // A satellite may have drifted or kept its station. Both add to its claim, and the likelier gives the offset.
      const other = own.get(knownId);
      const likelier = other && other.lnOdds > match.lnOdds ? other : match;
      const lnOdds = lnSum(match.lnOdds, other?.lnOdds ?? -Infinity);
      own.set(knownId, { ...likelier, object, knownId, name, designator, lnOdds });
    }
    claims.push(...own.values());
  }
  const probabilities = settleClaims(claims, (a, b) =>
    members[a].some((x) =>
      members[b].some((y) => x.site.code === y.site.code && startOf(x) <= endOf(y) && startOf(y) <= endOf(x)),
    ),
  );
  const identities = objects.map((): Identification[] => []);
  claims.forEach(({ object, lnOdds: _lnOdds, ...identity }, at) => {
    if (probabilities[at] >= SMALLEST_PROBABILITY)
      identities[object].push({ ...identity, probability: probabilities[at] });
  });
  return identities.map((own) => own.sort((a, b) => b.probability - a.probability));
}

/** One for each object: its name, or null where none is sure enough. */
export function identifyObjects(request: IdentifyRequest): (Identification | null)[] {
  return weighIdentities(request).map(
    (candidates) => candidates.find(({ probability }) => probability >= NAMING_PROBABILITY) ?? null,
  );
}

/** A warning where the elements are too far from the observations to name anything, which looks like "all uncorrelated". */
export function stalenessNote({
  tracks,
  sets,
}: Pick<IdentifyRequest, 'tracks' | 'sets'>): string | undefined {
  const high = sets.filter(isHigh);
  if (high.length === 0) return 'All the element sets are of low orbits, which name nothing here.';
  const daysAway = staleness(high);
  const stale = tracks.filter((track) => daysAway(track) > OLDEST_DAYS).length;
  if (stale === 0) return undefined;
  return `${stale} of ${tracks.length} tracks are more than ${OLDEST_DAYS} days from every element set of a high orbit, and cannot be named by themselves.`;
}
