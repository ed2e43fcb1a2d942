// The linker names tracks by their place in a request, and the catalogue by key.
import { DamagedValue } from '../../catalog/errors';
import type { Ruling } from '../../catalog/decisions';
import type { Constraints, PartitionPosterior, RunDiagnostics, TrackPair } from '../../inference/types';

/** Keys ascend as places do, so a list that is ascending stays so. */
export type Renumber = (track: number) => number;

export const toKeys =
  (trackIds: readonly number[]): Renumber =>
  (place) =>
    trackIds[place];

export function toPlaces(trackIds: readonly number[]): Renumber {
  const places = new Map(trackIds.map((id, place) => [id, place]));
  return (id) => {
    const place = places.get(id);
    if (place === undefined) throw new DamagedValue('a result refers to a track that is missing');
    return place;
  };
}

export function renumberGroups<Group extends { tracks: number[] }>(
  groups: readonly Group[],
  to: Renumber,
): Group[] {
  return groups.map((group) => ({ ...group, tracks: group.tracks.map((track) => to(track)) }));
}

export function renumberPosterior(posterior: PartitionPosterior, to: Renumber): PartitionPosterior {
  return {
    links: posterior.links.map((link) => ({ ...link, a: to(link.a), b: to(link.b) })),
    objects: renumberGroups(posterior.objects, to),
    hypotheses: renumberGroups(posterior.hypotheses, to),
  };
}

export function renumberDiagnostics(diagnostics: RunDiagnostics, to: Renumber): RunDiagnostics {
  return {
    ...diagnostics,
    unconverged: diagnostics.unconverged.map(([a, b]) => [to(a), to(b)]),
    failedFits: renumberGroups(diagnostics.failedFits, to),
  };
}

export function toConstraints(rulings: readonly Ruling[], to: Renumber): Constraints {
  const pairs = (verdict: Ruling['verdict']): TrackPair[] =>
    rulings.filter((ruling) => ruling.verdict === verdict).map(({ a, b }) => [to(a), to(b)]);
  return { together: pairs('accepted'), apart: pairs('rejected') };
}
