// The fitting that a decision needs, done by the linker on the few tracks that it names.
import type { Catalog } from '../../catalog/catalog';
import { rulingsAmong, type Ruling } from '../../catalog/decisions';
import { hypothesesOf, loadHypotheses, type Outline } from '../../catalog/hypotheses';
import { loadObjects, objectsOfTracks } from '../../catalog/objects';
import { currentModel, currentSeed } from '../../catalog/runs';
import { loadTrackFit } from '../../catalog/track-results';
import { loadTracks, startTimes } from '../../catalog/tracks';
import { reweigh } from '../../inference/index';
import type { Hypothesis, LinkedObject, PartitionPosterior } from '../../inference/types';
import { Abridgement } from './abridgement';
import { chainPartings, chooseAnchors, type AtStake, type StoredPart } from './anchors';
import { inWords, Refused } from '../deciding/refusal';
import type { Region } from './region';
import { renumberGroups, renumberPosterior, toConstraints, toKeys, toPlaces } from './renumber';

interface Request {
  abridgement: Abridgement;
  hypotheses: Hypothesis[];
  rulings: Ruling[];
  changed?: ReadonlySet<number>;
  known?: LinkedObject[];
}

function consult(catalog: Catalog, request: Request): PartitionPosterior | Refused {
  const { abridgement, hypotheses, rulings, changed, known = [] } = request;
  const whole = abridgement.stored.objects.flatMap((object) => object.tracks);
  const trackIds = abridgement.shorten(whole).sort((x, y) => x - y);
  const place = toPlaces(trackIds);
  const tracks = loadTracks(catalog, trackIds);
  const names = (places: readonly number[]): string => inWords(places.map((track) => tracks[track].id));
  const result = reweigh({
    tracks,
    hypotheses: renumberGroups(abridgement.shortenHypotheses(hypotheses), place),
    constraints: toConstraints(abridgement.shortenRulings(rulings), place),
    model: currentModel(catalog),
    seed: currentSeed(catalog),
    changed: trackIds.filter((track) => changed?.has(track)).map(place),
    fits: trackIds.map((track) => loadTrackFit(catalog, track)),
    known: renumberGroups(abridgement.shortenObjects(known), place),
  });
  if (result.status !== 'ok') return new Refused(result.status, `${names(result.tracks)}: ${result.reason}.`);

  // Without a fit of its anchors, an object would fall to pieces for no fault of its tracks.
  const fitted = new Set(result.hypotheses.map((each) => each.tracks.join()));
  for (const object of abridgement.abridged.filter(({ orbit }) => orbit)) {
    const anchors = abridgement.shorten(object.tracks).map(place);
    if (!fitted.has(anchors.join()))
      return new Refused('failed', `${names(anchors)}: the orbit fit did not converge.`);
  }
  const found = renumberPosterior(result, toKeys(trackIds));
  return {
    links: found.links,
    objects: abridgement.lengthenObjects(found.objects),
    hypotheses: abridgement.lengthenHypotheses(found.hypotheses),
  };
}

function abridge(catalog: Catalog, part: Omit<StoredPart, 'starts'>, atStake: AtStake | null): Abridgement {
  const tracks = part.objects.flatMap((object) => object.tracks);
  const stored = { ...part, starts: startTimes(catalog, tracks) };
  return new Abridgement(stored, atStake ? chooseAnchors(stored, atStake) : undefined);
}

/** What the decisions that the objects do not yet obey put at stake, besides the `named` tracks. */
function stakesOf(objects: readonly LinkedObject[], rulings: readonly Ruling[], named: number[]): AtStake {
  const objectOf = new Map(objects.flatMap((object) => object.tracks.map((track) => [track, object])));
  const tracks = new Set(named);
  const parted = new Map<number, number[]>();
  for (const { a, b, verdict } of rulings) {
    const together = objectOf.get(a) === objectOf.get(b);
    if (verdict === 'accepted' && !together) tracks.add(a).add(b);
    if (verdict !== 'rejected' || !together) continue;
    if (!parted.get(a)?.push(b)) parted.set(a, [b]);
    if (!parted.get(b)?.push(a)) parted.set(b, [a]);
  }
  return { tracks, partings: [...parted.values(), ...chainPartings(rulings, [...tracks, ...parted.keys()])] };
}

const keysOf = (outlines: readonly Outline[]): number[] => outlines.map(({ id }) => id);

/**
 * Makes the candidates that the region's decisions call for. Throws `Refused` if one has no orbit.
 * Objects that a run weighed by their anchors are weighed so here too, with anchors around the `seeds`.
 */
export function refitRegion(
  catalog: Catalog,
  region: Region,
  { seeds, changed }: { seeds: readonly number[]; changed: ReadonlySet<number> },
): PartitionPosterior {
  const live = new Set(region.liveTracks());
  const stored = loadObjects(catalog, region.objectIds);
  const known = stored.filter(({ tracks }) =>
    tracks.every((track) => live.has(track) && !changed.has(track)),
  );
  const objects = stored
    .map((object) => ({ ...object, tracks: object.tracks.filter((track) => live.has(track)) }))
    .filter(({ tracks }) => tracks.length > 0);
  const rulings = rulingsAmong(catalog, live);
  const atStake = stakesOf(objects, rulings, [...seeds, ...changed]);
  const outlines = region.inside();
  const abridgement = abridge(
    catalog,
    { objects, outlines },
    outlines.every(({ fitted }) => fitted) ? null : atStake,
  );
  const hypotheses = loadHypotheses(catalog, keysOf(abridgement.given));
  const result = consult(catalog, { abridgement, hypotheses, rulings, changed, known });
  if (result instanceof Refused) throw result;
  return result;
}

/**
 * These tracks, ascending, as one object. Null if they have no orbit. They are fitted by their anchors
 * if their candidate was, unless `whole` is set, and wherever no one orbit holds for all of them.
 */
export function fitAsOne(
  catalog: Catalog,
  tracks: number[],
  { whole = false } = {},
): PartitionPosterior | null {
  const [a, ...others] = tracks;
  const rulings = others.map((b): Ruling => ({ a, b, verdict: 'accepted' }));
  const outline = hypothesesOf(catalog, a).find((each) => each.tracks.join() === tracks.join());
  const [holder] = loadObjects(catalog, objectsOfTracks(catalog, tracks).slice(0, 1));
  // A few tracks may allow several orbits, which only a search from nothing finds.
  const orbit = holder && Math.min(holder.tracks.length, tracks.length) > 3 ? holder.orbit : null;
  const candidate = { id: 0, tracks, lnWeight: NaN, fitted: false, ...outline, probability: 1 };
  const part = { objects: [{ tracks, probability: 1, orbit }], outlines: [candidate] };
  const unfitted = tracks.length > 1 ? [{ ...candidate, fit: new Float64Array() }] : [];
  const hypotheses = outline ? loadHypotheses(catalog, [outline.id]) : unfitted;
  const attempts = [{ tracks: new Set<number>() }, null];
  for (const atStake of whole || outline?.fitted !== false ? attempts.reverse() : attempts) {
    const result = consult(catalog, { abridgement: abridge(catalog, part, atStake), hypotheses, rulings });
    if (!(result instanceof Refused)) return result;
  }
  return null;
}
