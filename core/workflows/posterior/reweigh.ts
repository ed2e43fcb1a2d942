// Brings the stored posterior into line with the analyst's decisions, without a new run: first the
// candidates that the decisions call for are fitted, then the probabilities around each are summed again.
import type { Catalog } from '../../catalog/catalog';
import { pairKey, verdictOn } from '../../catalog/decisions';
import { hypothesesTouching, mergeHypotheses, removeHypothesis } from '../../catalog/hypotheses';
import type { RowWriter } from '../../catalog/journal';
import { linkProbability } from '../../catalog/links';
import { loadObjects, objectOfTrack, objectsOfTracks, objectTrackIds } from '../../catalog/objects';
import type { Pair } from '../../catalog/records';
import { liveTrackIds } from '../../catalog/tracks';
import { removeLinks, replaceLinks, restateLink } from '../../catalog/write-links';
import { replaceObjects, restateObject } from '../../catalog/write-objects';
import { lnSum } from '../../inference/numeric';
import type { OrbitSummary, PartitionPosterior } from '../../inference/types';
import { contenders } from './contenders';
import { fitAsOne, refitRegion } from './refit';
import { Region } from './region';
import { linksWithin, spreadFrom } from './spread';

/** A decision that agrees with the posterior this closely moves nothing that is ever shown. */
const FOREGONE = 1e-5;

/** The linker makes no new candidates from those below about this probability that a decision forbids. */
const WORTH_MENDING = 0.002;

/** What has happened since the posterior was stored. */
export interface Disturbance {
  /** Pairs whose decision changed. `wasHard`: it was an acceptance or a rejection before. */
  pairs: (Pair & { wasHard: boolean })[];
  /** Tracks with a measurement excluded or included. */
  changed: number[];
  /** Tracks of the partition that are out of use. */
  withdrawn: number[];
  /** Tracks that have lost their object in some other way. */
  bereft?: number[];
}

export interface Target {
  catalog: Catalog;
  writer: RowWriter;
  /** For the lineage. */
  cause: string;
}

class Reweighing {
  /** What the fitting has found, by the tracks of each group. */
  readonly #orbits = new Map<string, OrbitSummary | null>();
  readonly #lnBayesFactors = new Map<string, number | null>();
  readonly #formerWeights = new Map<number, number>();

  constructor(
    private readonly target: Target,
    private readonly changed: ReadonlySet<number>,
  ) {}

  /** Takes tracks out of the posterior. Returns the tracks that shared a candidate with them. */
  withdraw(trackIds: number[]): number[] {
    const { catalog, writer, cause } = this.target;
    const gone = new Set(trackIds);
    const left = (tracks: readonly number[]): number[] => tracks.filter((track) => !gone.has(track));
    const broken = hypothesesTouching(catalog, gone);
    const around = new Region(catalog, new Set(broken.flatMap(({ tracks }) => tracks)));
    // Those that only a decision holds down are needed again if it lies dormant or is taken back.
    const held = [...contenders(around.inside(), loadObjects(catalog, around.objectIds))].filter(
      ({ tracks, probability }) => probability <= FOREGONE && left(tracks).length < tracks.length,
    );
    for (const hypothesis of broken) removeHypothesis(writer, hypothesis);
    removeLinks(catalog, writer, trackIds);
    const objects = loadObjects(catalog, objectsOfTracks(catalog, gone));
    for (const { tracks } of objects) {
      if (left(tracks).length === 0) replaceObjects(catalog, writer, { tracks, objects: [], cause });
    }
    // What is left of each rival is a candidate too, or a link in doubt would come out as certain.
    const rivals = broken.filter(({ probability }) => probability > FOREGONE);
    const remnants = [...objects, ...rivals, ...held].map(({ tracks }) => left(tracks));
    const bereft = new Set(remnants.flat());
    this.#fitWhole(remnants, bereft);
    const heirs = new Map(hypothesesTouching(catalog, bereft).map((each) => [each.tracks.join(), each]));
    for (const { tracks, probability, lnWeight } of rivals) {
      const heir = heirs.get(left(tracks).join());
      if (!heir) continue;
      heir.probability += probability;
      writer.put('hypotheses', [heir.id], { probability: heir.probability });
      this.#formerWeights.set(heir.id, lnSum(lnWeight, this.#formerWeights.get(heir.id) ?? -Infinity));
    }
    return [...bereft];
  }

  /** Fits those of the groups that have no fit, and any candidate beside them that was weighed by its anchors. */
  #fitWhole(groups: readonly number[][], trackIds: Iterable<number>): void {
    const { catalog } = this.target;
    const due = new Map(groups.filter(({ length }) => length > 1).map((tracks) => [tracks.join(), tracks]));
    for (const { id, tracks, fitted, lnWeight } of hypothesesTouching(catalog, trackIds)) {
      this.#formerWeights.set(id, lnWeight);
      if (fitted) due.delete(tracks.join());
      else due.set(tracks.join(), tracks);
    }
    for (const tracks of due.values()) {
      const found = fitAsOne(catalog, tracks, { whole: true });
      if (found) this.#keep(found);
    }
  }

  refit(seeds: number[]): Region {
    const { catalog, writer } = this.target;
    const stale = hypothesesTouching(
      catalog,
      seeds.filter((track) => this.changed.has(track)),
    );
    const region = new Region(catalog, [...seeds, ...stale.flatMap(({ tracks }) => tracks)]);
    const found = refitRegion(catalog, region, { seeds, changed: this.changed });
    const kept = new Set(found.hypotheses.map(({ tracks }) => tracks.join()));
    for (const { id, lnWeight } of region.inside()) {
      if (!this.#formerWeights.has(id)) this.#formerWeights.set(id, lnWeight);
    }
    for (const outline of stale) {
      if (!kept.has(outline.tracks.join())) removeHypothesis(writer, outline);
    }
    this.#keep(found);
    return region;
  }

  spread(seeds: number[]): void {
    const { catalog, writer, cause } = this.target;
    const spread = spreadFrom(catalog, seeds, this.#formerWeights);
    const { region, inside, posterior } = spread;
    inside.forEach(({ id }, index) => {
      writer.put('hypotheses', [id], { probability: posterior.probabilities[index] });
      this.#formerWeights.delete(id);
    });
    replaceLinks(catalog, writer, {
      tracks: region.tracks,
      links: linksWithin(catalog, spread, this.#lnBayesFactors),
    });
    for (const { tracks, orbit } of loadObjects(catalog, region.objectIds)) {
      if (!tracks.some((track) => this.changed.has(track))) this.#orbits.set(tracks.join(), orbit);
    }
    const objects = posterior.objects.map((object) => ({ ...object, orbit: this.#orbitOf(object.tracks) }));
    replaceObjects(catalog, writer, { tracks: region.tracks, objects, cause });
  }

  #keep({ hypotheses, objects, links }: PartitionPosterior): void {
    mergeHypotheses(this.target.catalog, this.target.writer, hypotheses);
    for (const { tracks, orbit } of objects) this.#orbits.set(tracks.join(), orbit);
    for (const link of links) this.#lnBayesFactors.set(pairKey(link), link.lnBayesFactor);
  }

  #orbitOf(tracks: number[]): OrbitSummary | null {
    const known = this.#orbits.get(tracks.join());
    return known === undefined ? (fitAsOne(this.target.catalog, tracks)?.objects[0].orbit ?? null) : known;
  }
}

/** The probability of what a decision overturns; 1 where that is the best partition, or an earlier decision. */
function upset(catalog: Catalog, pair: Disturbance['pairs'][number]): number {
  const verdict = verdictOn(catalog, pair);
  if (verdict !== 'accepted' && verdict !== 'rejected') return Number(pair.wasHard);
  const together = objectOfTrack(catalog, pair.a) === objectOfTrack(catalog, pair.b);
  if (together !== (verdict === 'accepted')) return 1;
  const probability = linkProbability(catalog, pair);
  return together ? 1 - probability : probability;
}

/** Call inside a transaction. Throws `Refused` where no partition can obey the decisions. */
export function followDecisions(target: Target, disturbance: Disturbance): void {
  const { catalog, writer } = target;
  const ends = disturbance.pairs.flatMap(({ a, b }) => [a, b]);
  const live = new Set(liveTrackIds(catalog, [...ends, ...disturbance.changed]));
  const usable = (track: number): boolean => live.has(track) && objectOfTrack(catalog, track) !== undefined;
  const pairs = disturbance.pairs.filter(({ a, b }) => usable(a) && usable(b));
  const changed = new Set(disturbance.changed.filter(usable));
  const reweighing = new Reweighing(target, changed);
  const bereft = [...reweighing.withdraw(disturbance.withdrawn), ...(disturbance.bereft ?? [])];

  // Decisions within one region, such as those of a split, are followed together.
  const groups: number[][] = [...changed].map((track) => [track]);
  for (const group of groups) reweighing.refit(group);
  const groupOf = new Map<number, number[]>();
  const upsets = pairs.map((pair) => ({ ...pair, upset: upset(catalog, pair) }));
  const objectsOf = (tracks: number[]): number[] =>
    objectsOfTracks(catalog, tracks).flatMap((objectId) => objectTrackIds(catalog, objectId));
  // The greatest first, so that a region is fitted if any decision in it calls for that.
  for (const { a, b, upset: share } of upsets.sort((x, y) => y.upset - x.upset)) {
    if (share < FOREGONE) break;
    const shared = groupOf.get(a);
    if (shared && shared === groupOf.get(b)) {
      shared.push(a, b);
    } else {
      const group = [a, b];
      groups.push(group);
      const reached = share < WORTH_MENDING ? objectsOf(group) : reweighing.refit(group).tracks;
      for (const track of reached) groupOf.set(track, group);
    }
  }
  for (const { tracks } of loadObjects(catalog, objectsOfTracks(catalog, bereft))) groups.push(tracks);
  for (const group of groups) reweighing.spread(group);

  for (const pair of pairs) restateLink(catalog, writer, pair);
  const named = pairs.flatMap(({ a, b }) => [a, b]);
  for (const objectId of objectsOfTracks(catalog, named)) restateObject(catalog, writer, objectId);
}
