// Which tracks of a long object the linker can do without. A few anchors pin the orbit wherever something
// is at stake, and each track that is left out shares the fate of the next anchor.
import { DAY_S } from '../../astro/constants';
import type { Instant } from '../../astro/time';
import type { Ruling } from '../../catalog/decisions';
import type { Outline } from '../../catalog/hypotheses';
import type { LinkedObject } from '../../inference/types';
import { contenders } from './contenders';

/** Kept on either side of what is at stake. A pass gives at most two, so they span three passes or more. */
const ANCHORS = 6;
const PASS_S = DAY_S / 2;
/** Tracks may stand for each other if they are this surely together. */
const SETTLED = 0.999;
/** To leave out fewer saves less than fitting the rest again costs. */
const FEWEST_LEFT_OUT = 4;

/** Whole objects of the best partition, with the candidates among their tracks. */
export interface StoredPart {
  objects: readonly LinkedObject[];
  outlines: readonly Outline[];
  starts: ReadonlyMap<number, Instant>;
}

export interface AtStake {
  /** They stand for themselves alone. */
  tracks: ReadonlySet<number>;
  /** When other tracks may join. */
  times?: readonly Instant[];
  /** Each of these sets of tracks may be parted from the rest of its object. */
  partings?: readonly (readonly number[])[];
}

export interface Anchoring {
  /** For each anchor that stands for more than itself, the others. */
  leftOut: Map<number, number[]>;
  /** Tracks of one object, anchors and others, that no contender parts. */
  cores: number[][];
}

interface Doubts {
  /** The same for tracks that are surely together; absent for a track that is not surely with any. */
  coreOf: Map<number, number>;
  /** For each object, when the tracks were seen that a contender would add to it. */
  rivalTimes: Map<LinkedObject, Instant[]>;
}

function findDoubts({ objects, outlines, starts }: StoredPart, atStake: AtStake): Doubts {
  const objectOf = new Map(objects.flatMap((object) => object.tracks.map((track) => [track, object])));
  const coreOf = new Map<number, number>();
  const joined = new Map<number, number>();
  const rivalTimes = new Map(objects.map((object): [LinkedObject, Instant[]] => [object, []]));
  let cores = 0;
  const partings = (atStake.partings ?? []).map((tracks) => ({ tracks, probability: 0 }));
  for (const { tracks, probability } of [...contenders(outlines, objects), ...partings]) {
    const parted = new Map<number | undefined, number>();
    for (const track of tracks) {
      const core = parted.get(coreOf.get(track)) ?? cores++;
      parted.set(coreOf.get(track), core);
      coreOf.set(track, core);
      joined.set(track, (joined.get(track) ?? 0) + probability);
    }
    for (const object of new Set(tracks.flatMap((track) => objectOf.get(track) ?? []))) {
      for (const track of tracks) {
        if (objectOf.get(track) !== object) rivalTimes.get(object)?.push(starts.get(track) ?? 0);
      }
    }
  }
  for (const [track, probability] of joined) {
    if (probability < SETTLED || atStake.tracks.has(track)) coreOf.delete(track);
  }
  return { coreOf, rivalTimes };
}

/** The places of the anchors among an object's tracks, which are in time order. */
function anchorPlaces(
  tracks: readonly { start: Instant; core: number | undefined }[],
  times: readonly Instant[],
): Set<number> {
  // Each is the place of the track that follows it.
  const stakes = new Set([tracks.length]);
  for (const time of times) stakes.add(tracks.findLastIndex(({ start }) => start < time) + 1);
  const passEnds: number[] = [];
  let first = 0;
  tracks.forEach(({ core }, place) => {
    const next = tracks.at(place + 1);
    if (next && next.core !== core) stakes.add(place + 1);
    if (next && next.core === core && next.start - tracks[first].start < PASS_S) return;
    if (core !== undefined) passEnds.push(...new Set([first, place]));
    first = place + 1;
  });
  return new Set(
    [...stakes].flatMap((stake) => {
      const before = passEnds.findLastIndex((place) => place < stake) + 1;
      return passEnds.slice(Math.max(0, before - ANCHORS), before + ANCHORS);
    }),
  );
}

/**
 * The partings that let decisions on these tracks be handed to anchors without gaining force: each chain
 * of acceptances that holds one of them, and the tracks that are rejected from it.
 */
export function chainPartings(rulings: readonly Ruling[], tracks: Iterable<number>): number[][] {
  const partners = { accepted: new Map<number, number[]>(), rejected: new Map<number, number[]>() };
  for (const { a, b, verdict } of rulings) {
    if (verdict === 'deferred') continue;
    if (!partners[verdict].get(a)?.push(b)) partners[verdict].set(a, [b]);
    if (!partners[verdict].get(b)?.push(a)) partners[verdict].set(b, [a]);
  }
  const due = new Set(tracks);
  const partings: number[][] = [];
  for (const first of due) {
    if (!partners.accepted.has(first)) continue;
    const chain = new Set([first]);
    for (const track of chain) {
      due.delete(track);
      for (const other of partners.accepted.get(track) ?? []) chain.add(other);
    }
    partings.push(
      [...chain],
      [...new Set([...chain].flatMap((track) => partners.rejected.get(track) ?? []))],
    );
  }
  return partings;
}

export function chooseAnchors(part: StoredPart, atStake: AtStake): Anchoring {
  const { coreOf, rivalTimes } = findDoubts(part, atStake);
  const anchoring: Anchoring = { leftOut: new Map(), cores: [] };
  for (const object of part.objects.filter(({ tracks }) => tracks.length > FEWEST_LEFT_OUT)) {
    const tracks = object.tracks
      .map((id) => ({ id, start: part.starts.get(id) ?? 0, core: coreOf.get(id) }))
      .sort((x, y) => x.start - y.start || x.id - y.id);
    const anchors = anchorPlaces(tracks, [...(atStake.times ?? []), ...(rivalTimes.get(object) ?? [])]);
    if (tracks.filter(({ core }) => core !== undefined).length - anchors.size < FEWEST_LEFT_OUT) continue;
    const cores = new Map<number, number[]>();
    let waiting: number[] = [];
    tracks.forEach(({ id, core }, place) => {
      if (core === undefined) return;
      if (!cores.get(core)?.push(id)) cores.set(core, [id]);
      if (!anchors.has(place)) return void waiting.push(id);
      if (waiting.length > 0) anchoring.leftOut.set(id, waiting);
      waiting = [];
    });
    anchoring.cores.push(...cores.values());
  }
  return anchoring;
}
