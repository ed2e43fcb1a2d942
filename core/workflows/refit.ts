// The fitting that a decision needs, done by the linker on the few tracks that it names.
import type { Catalog } from '../catalog/catalog';
import { rulingsAmong, type Ruling } from '../catalog/decisions';
import { hypothesesOf, loadHypotheses, type Outline } from '../catalog/hypotheses';
import { loadObjects } from '../catalog/objects';
import { currentModel, currentSeed } from '../catalog/runs';
import { loadTrackFit } from '../catalog/track-results';
import { loadTracks } from '../catalog/tracks';
import { reweigh } from '../inference/index';
import type { LinkedObject, PartitionPosterior } from '../inference/types';
import type { Refusal } from './records';
import { inWords, Refused } from './refusal';
import type { Region } from './region';
import { renumberGroups, renumberPosterior, toConstraints, toKeys, toPlaces } from './renumber';

interface Request {
  /** Ascending. */
  trackIds: number[];
  outlines: Outline[];
  rulings: Ruling[];
  changed?: ReadonlySet<number>;
  known?: LinkedObject[];
}

function consult(catalog: Catalog, request: Request): PartitionPosterior | Pick<Refusal, 'cause' | 'reason'> {
  const { trackIds, outlines, rulings, changed, known = [] } = request;
  const place = toPlaces(trackIds);
  const tracks = loadTracks(catalog, trackIds);
  const hypotheses = loadHypotheses(
    catalog,
    outlines.map(({ id }) => id),
  );
  const result = reweigh({
    tracks,
    hypotheses: renumberGroups(hypotheses, place),
    constraints: toConstraints(rulings, place),
    model: currentModel(catalog),
    seed: currentSeed(catalog),
    changed: trackIds.filter((track) => changed?.has(track)).map(place),
    fits: trackIds.map((track) => loadTrackFit(catalog, track)),
    known: renumberGroups(known, place),
  });
  if (result.status === 'ok') return renumberPosterior(result, toKeys(trackIds));
  const names = inWords(result.tracks.map((track) => tracks[track].id));
  return { cause: result.status, reason: `${names}: ${result.reason}.` };
}

/** Makes the candidates that the region's decisions call for. Throws `Refused` if one has no orbit. */
export function refitRegion(
  catalog: Catalog,
  region: Region,
  changed: ReadonlySet<number>,
): PartitionPosterior {
  const trackIds = region.liveTracks();
  const live = new Set(trackIds);
  const known = loadObjects(catalog, region.objectIds).filter(({ tracks }) =>
    tracks.every((track) => live.has(track) && !changed.has(track)),
  );
  const rulings = rulingsAmong(catalog, live);
  const result = consult(catalog, { trackIds, outlines: region.inside(), rulings, changed, known });
  if ('cause' in result) throw new Refused(result.cause, result.reason);
  return result;
}

/** These tracks, ascending, as one object. Null if they have no orbit. */
export function fitAsOne(catalog: Catalog, trackIds: number[]): PartitionPosterior | null {
  const [a, ...others] = trackIds;
  const outlines = hypothesesOf(catalog, a).filter(({ tracks }) => tracks.join() === trackIds.join());
  const rulings = others.map((b): Ruling => ({ a, b, verdict: 'accepted' }));
  const result = consult(catalog, { trackIds, outlines, rulings });
  return 'cause' in result ? null : result;
}
