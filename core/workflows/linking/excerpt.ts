// The part of an archive that new tracks can change or need, and that alone is given to the linker.
import { DAY_S } from '../../astro/constants';
import type { Instant } from '../../astro/time';
import type { Catalog } from '../../catalog/catalog';
import type { Ruling } from '../../catalog/decisions';
import { hypothesesTouching, type Outline } from '../../catalog/hypotheses';
import { loadObjects, objectsOfTracks, objectsSeenBetween } from '../../catalog/objects';
import { startTimes, trackLongitudes } from '../../catalog/tracks';
import type { LinkedObject } from '../../inference/types';
import { Abridgement } from '../posterior/abridgement';
import { chainPartings, chooseAnchors } from '../posterior/anchors';
import { NEGLIGIBLE_PROBABILITY } from '../posterior/contenders';

/** A day more than the longest gap that the linker searches. */
export const REACH_DAYS = 61;
const REACH_S = REACH_DAYS * DAY_S;
/** No track this near a new one is left out, nor any of the nearest so many: the counts are learned from them. */
const [COMPLETE_S, FEWEST_COMPLETE] = [1.5 * DAY_S, 200];
/** New tracks within this time of each other make one session. */
const SESSION_GAP_S = DAY_S / 4;
/** The linker takes satellites within a degree for one that may have manoeuvred. The rest allows for libration. */
const SLOT_DEG = 1.5;
const SLOT_DRIFT_DEG_DAY = 1;

export interface Excerpt {
  abridgement: Abridgement;
  /** The stored tracks that the linker is given, ascending. */
  trackIds: number[];
  /** What earlier runs have settled with the tracks that are now left out, in the form of decisions. */
  settled: Ruling[];
  /** Whether every track of this time is given. */
  isComplete: (time: Instant) => boolean;
}

type Session = [from: Instant, to: Instant];

function sessionsOf(times: Iterable<Instant>): Session[] {
  const sessions: Session[] = [];
  for (const time of Float64Array.from(times).sort()) {
    const last = sessions.at(-1);
    if (last && time - last[1] < SESSION_GAP_S) last[1] = time;
    else sessions.push([time, time]);
  }
  return sessions;
}

/** The objects in reach or with a `named` track, and those whose tracks they contend for, also where a rejection forbids it. */
function loadReach(
  catalog: Catalog,
  { sessions, named }: { sessions: readonly Session[]; named: readonly number[] },
  rulings: readonly Ruling[],
): { objects: LinkedObject[]; outlines: Outline[] } {
  const rejected = new Map<number, number[]>();
  for (const { a, b } of rulings.filter(({ verdict }) => verdict === 'rejected')) {
    if (!rejected.get(a)?.push(b)) rejected.set(a, [b]);
  }
  const contends = ({ tracks, probability }: Outline): boolean =>
    probability >= NEGLIGIBLE_PROBABILITY ||
    tracks.some((a) => rejected.get(a)?.some((b) => tracks.includes(b)));

  let objects: LinkedObject[] = [];
  const tracks = new Set<number>();
  const outlines = new Map<number, Outline>();
  let objectIds = sessions
    .flatMap(([from, to]) => objectsSeenBetween(catalog, from - REACH_S, to + REACH_S))
    .concat(objectsOfTracks(catalog, named));
  while (objectIds.length > 0) {
    const added = loadObjects(catalog, objectIds);
    objects = objects.concat(added);
    const own = added.flatMap((object) => object.tracks);
    for (const track of own) tracks.add(track);
    const touching = hypothesesTouching(catalog, own);
    for (const outline of touching) outlines.set(outline.id, outline);
    const beyond = touching.filter(contends).flatMap((each) => each.tracks.filter((t) => !tracks.has(t)));
    objectIds = objectsOfTracks(catalog, beyond);
  }
  const inside = [...outlines.values()].filter((each) => each.tracks.every((track) => tracks.has(track)));
  return { objects, outlines: inside };
}

/**
 * Without its early tracks a satellite seems to have just arrived, and could pass for a neighbour that
 * was last seen before its anchors. So it is kept apart from those that it has been weighed beside.
 */
function slotNeighbours(catalog: Catalog, abridgement: Abridgement): Ruling[] {
  const startOf = (track: number): Instant => abridgement.startOf(track);
  const hidesPass = (anchor: number): boolean =>
    startOf(anchor) - startOf(abridgement.leftOutFor(anchor)[0] ?? anchor) > SESSION_GAP_S;
  const spans = abridgement.stored.objects.map((object) => {
    const inTime = object.tracks.toSorted((x, y) => startOf(x) - startOf(y) || x - y);
    const anchor = inTime.findLast(hidesPass);
    const last = inTime[inTime.length - 1];
    return { object, anchor, last, from: startOf(inTime[0]), to: startOf(last) };
  });
  const longitudes = trackLongitudes(
    catalog,
    spans.flatMap(({ anchor, last }) => (anchor === undefined ? [last] : [anchor, last])),
  );
  const apartDeg = (x: number, y: number): number =>
    Math.abs((((longitudes.get(x) ?? 0) - (longitudes.get(y) ?? 0) + 540) % 360) - 180);
  const mates = new Map<number, Set<number>>();
  for (const { tracks } of abridgement.given) {
    for (const anchor of tracks.filter(hidesPass)) {
      mates.set(anchor, new Set([...(mates.get(anchor) ?? []), ...tracks]));
    }
  }
  return spans.flatMap(({ anchor, last, from }) => {
    if (anchor === undefined) return [];
    const days = Math.max(1, (startOf(last) - startOf(anchor)) / DAY_S);
    if (apartDeg(anchor, last) > SLOT_DRIFT_DEG_DAY * days) return [];
    return spans
      .filter((other) => other.to >= from && other.from < startOf(anchor))
      .filter((other) => apartDeg(anchor, other.last) < SLOT_DEG && !mates.get(anchor)?.has(other.last))
      .map((other): Ruling => ({ a: anchor, b: other.anchor ?? other.last, verdict: 'rejected' }))
      .filter(({ b }) => !mates.get(anchor)?.has(b));
  });
}

/** Call inside a transaction. */
export function chooseExcerpt(
  catalog: Catalog,
  { newTrackIds, rulings }: { newTrackIds: readonly number[]; rulings: readonly Ruling[] },
): Excerpt {
  const newStarts = startTimes(catalog, newTrackIds);
  const sessions = sessionsOf(newStarts.values());
  // A night that was withdrawn comes back with its decisions.
  const named = rulings.flatMap(({ a, b }) => (newStarts.has(a) || newStarts.has(b) ? [a, b] : []));
  const { objects, outlines } = loadReach(catalog, { sessions, named }, rulings);
  const tracks = objects.flatMap((object) => object.tracks).sort((x, y) => x - y);
  const starts = new Map([...startTimes(catalog, tracks), ...newStarts]);

  const gapS = (time: Instant): number =>
    sessions.reduce((least, [from, to]) => Math.min(least, Math.max(0, from - time, time - to)), Infinity);
  const gapsS = Float64Array.from(starts.values(), gapS).sort();
  const completeS = Math.max(COMPLETE_S, Math.min(REACH_S, gapsS.at(FEWEST_COMPLETE - 1) ?? Infinity));
  const isComplete = (time: Instant): boolean => gapS(time) <= completeS;

  const stored = { objects, outlines, starts };
  const near = new Set([...named, ...tracks.filter((track) => isComplete(starts.get(track) ?? 0))]);
  const partings = chainPartings(rulings, named);
  const anchoring = chooseAnchors(stored, { tracks: near, times: sessions.flat(), partings });
  const abridgement = new Abridgement(stored, anchoring);
  const ties = anchoring.cores.flatMap((core) => {
    const [a, ...others] = abridgement.shorten(core);
    return others.map((b): Ruling => ({ a, b, verdict: 'accepted' }));
  });
  // The decisions that come back may join two neighbours, and they count for more than an earlier run.
  const ruled = new Set(named);
  const joinable = new Set(
    objects.flatMap((object) => (object.tracks.some((t) => ruled.has(t)) ? object.tracks : [])),
  );
  const apart = slotNeighbours(catalog, abridgement).filter(
    ({ a, b }) => !(joinable.has(a) && joinable.has(b)),
  );
  return {
    abridgement,
    trackIds: abridgement.shorten(tracks),
    settled: [...ties, ...apart],
    isComplete,
  };
}
