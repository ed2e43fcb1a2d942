// Brings the stored posterior into line with the analyst's decisions, without a new run.
import type { Catalog } from '../catalog/catalog';
import { findDecision, rulingsAmong } from '../catalog/decisions';
import { hypothesesOf, loadHypotheses, removeHypothesis, updateHypotheses } from '../catalog/hypotheses';
import type { RowWriter } from '../catalog/journal';
import { findLink } from '../catalog/links';
import { loadObjects, objectOfTrack, objectsOfTracks } from '../catalog/objects';
import type { Pair } from '../catalog/records';
import { currentModel, currentSeed } from '../catalog/runs';
import { loadTrackFit } from '../catalog/track-results';
import { liveTrackIds, loadTracks } from '../catalog/tracks';
import { removeLinks, replaceLinks, restateLink } from '../catalog/write-links';
import { replaceObjects, restateObject } from '../catalog/write-objects';
import { reweigh } from '../inference/index';
import type { PartitionPosterior } from '../inference/types';
import { inWords, Refused } from './refusal';
import { Region } from './region';
import { renumberGroups, renumberPosterior, toConstraints, toKeys, toPlaces } from './renumber';

/** A decision that agrees with the posterior this closely moves nothing that is ever shown. */
const FOREGONE = 1e-5;

/** A change in a candidate's probability that can make a negligible rival of its tracks matter. */
const STIR = 0.5;

/** What has happened since the posterior was stored. */
export interface Disturbance {
  /** Pairs whose decision changed. `wasHard`: it was an acceptance or a rejection before. */
  pairs: (Pair & { wasHard: boolean })[];
  /** Tracks with a measurement excluded or included. */
  changed: number[];
  /** Tracks of the partition that are out of use. */
  withdrawn: number[];
}

interface Update {
  catalog: Catalog;
  writer: RowWriter;
  cause: string;
}

function weigh(catalog: Catalog, region: Region, changed: ReadonlySet<number>): PartitionPosterior {
  const trackIds = liveTrackIds(catalog, region.tracks);
  const live = new Set(trackIds);
  const place = toPlaces(trackIds);
  const tracks = loadTracks(catalog, trackIds);
  const known = loadObjects(catalog, new Set(region.objectOf.values())).filter((object) =>
    object.tracks.every((track) => live.has(track) && !changed.has(track)),
  );
  const hypothesisIds = region.hypotheses().map(({ id }) => id);
  const result = reweigh({
    tracks,
    hypotheses: renumberGroups(loadHypotheses(catalog, hypothesisIds), place),
    constraints: toConstraints(rulingsAmong(catalog, live), place),
    model: currentModel(catalog),
    seed: currentSeed(catalog),
    changed: trackIds.filter((track) => changed.has(track)).map(place),
    fits: trackIds.map((track) => loadTrackFit(catalog, track)),
    known: renumberGroups(known, place),
  });
  if (result.status === 'ok') return renumberPosterior(result, toKeys(trackIds));
  const names = inWords(result.tracks.map((track) => tracks[track].id));
  throw new Refused(result.status, names ? `${names}: ${result.reason}` : result.reason);
}

/** Tracks that have lost a likely candidate, and so may turn to one that was negligible. */
function stirredTracks(region: Region, posterior: PartitionPosterior): number[] {
  const after = new Map(posterior.hypotheses.map(({ tracks, probability }) => [tracks.join(), probability]));
  return region
    .hypotheses()
    .filter(({ probability }) => probability > 0.01)
    .filter(({ tracks, probability }) => (after.get(tracks.join()) ?? 0) < STIR * probability)
    .flatMap(({ tracks }) => tracks);
}

function reweighAround(update: Update, seeds: Set<number>, changed: Set<number>): void {
  const { catalog, writer, cause } = update;
  const region = new Region(catalog);
  const pendingInside = (): number[] =>
    [...region.tracks].filter((track) => seeds.has(track) && !region.opened.has(track));
  const widen = (tracks: number[]): boolean => {
    const grew = region.open(tracks);
    while (region.open(pendingInside()));
    return grew;
  };
  const [first] = seeds;
  widen([first]);
  let posterior = weigh(catalog, region, changed);
  while (widen(stirredTracks(region, posterior))) posterior = weigh(catalog, region, changed);

  updateHypotheses(catalog, writer, { before: region.hypotheses(), after: posterior.hypotheses, changed });
  replaceLinks(catalog, writer, { tracks: region.tracks, links: posterior.links });
  replaceObjects(catalog, writer, { tracks: region.tracks, objects: posterior.objects, cause });
  seeds.delete(first);
  for (const track of region.opened) {
    seeds.delete(track);
    changed.delete(track);
  }
}

/** Takes tracks out of the posterior. Returns the tracks that shared a candidate with them. */
function withdraw({ catalog, writer, cause }: Update, trackIds: number[]): number[] {
  const gone = new Set(trackIds);
  const bereft = new Set<number>();
  for (const track of gone) {
    for (const hypothesis of hypothesesOf(catalog, track)) {
      removeHypothesis(writer, hypothesis);
      for (const other of hypothesis.tracks) bereft.add(other);
    }
  }
  removeLinks(catalog, writer, trackIds);
  const objects = loadObjects(catalog, objectsOfTracks(catalog, gone));
  for (const { tracks } of objects) for (const track of tracks) bereft.add(track);
  // Objects that keep some tracks are mended when those are weighed again.
  const emptied = objects.flatMap(({ tracks }) => (tracks.every((track) => gone.has(track)) ? tracks : []));
  replaceObjects(catalog, writer, { tracks: emptied, objects: [], cause });
  return [...bereft].filter((track) => !gone.has(track));
}

function movesNothing(catalog: Catalog, pair: Disturbance['pairs'][number]): boolean {
  const verdict = findDecision(catalog, pair)?.verdict;
  const probability = findLink(catalog, pair)?.probability ?? 0;
  const together = objectOfTrack(catalog, pair.a) === objectOfTrack(catalog, pair.b);
  if (verdict === 'accepted') return together && probability > 1 - FOREGONE;
  if (verdict === 'rejected') return !together && probability < FOREGONE;
  return !pair.wasHard;
}

/** Call inside a transaction. Throws `Refused` where no partition can obey the decisions. */
export function followDecisions(update: Update, disturbance: Disturbance): void {
  const { catalog, writer } = update;
  const inPartition = (track: number): boolean => objectOfTrack(catalog, track) !== undefined;
  const seeds = new Set(withdraw(update, disturbance.withdrawn));
  const usable = (track: number): boolean => inPartition(track) && liveTrackIds(catalog, [track]).length > 0;
  const pairs = disturbance.pairs.filter(({ a, b }) => usable(a) && usable(b));
  const changed = new Set(disturbance.changed.filter(usable));

  for (const track of changed) seeds.add(track);
  for (const pair of pairs) if (!movesNothing(catalog, pair)) seeds.add(pair.a).add(pair.b);
  while (seeds.size > 0) reweighAround(update, seeds, changed);

  for (const pair of pairs) restateLink(catalog, writer, pair);
  const named = pairs.flatMap(({ a, b }) => [a, b]);
  for (const objectId of objectsOfTracks(catalog, named)) restateObject(catalog, writer, objectId);
}
