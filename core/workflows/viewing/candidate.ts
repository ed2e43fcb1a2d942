// What is stored about a link and about an object, gathered for one screen.
import type { Catalog } from '../../catalog/catalog';
import { findDecision } from '../../catalog/decisions';
import { hypothesesOf } from '../../catalog/hypotheses';
import { findLink, linksOf, SURE } from '../../catalog/links';
import { getObject, lineageOf, objectTrackIds } from '../../catalog/objects';
import type { LinkRow, ObjectDetail, Pair, TrackRow } from '../../catalog/records';
import { trackDetail, trackRows } from '../../catalog/tracks';
import { SMALLEST_LINK } from '../../inference/types';
import { pairRows } from '../deciding/decide';
import type { Candidate, Explanation } from '../records';

/** A pair without a row is less probable than the smallest link that is reported. */
function linkBetween(catalog: Catalog, first: TrackRow, second: TrackRow): LinkRow {
  return (
    findLink(catalog, { a: first.id, b: second.id }) ?? {
      a: first.id,
      b: second.id,
      nameA: first.name,
      nameB: second.name,
      objectA: first.objectId,
      objectB: second.objectId,
      time: first.start,
      gapS: second.start - first.start,
      probability: 0,
      error: 0,
      lnBayesFactor: null,
      settlesBits: 0,
      converged: true,
      state: 'open',
      note: '',
    }
  );
}

/** The track and those that surely lie on one side of it, in time order. */
export function arcOf(catalog: Catalog, trackId: number, side: 'earlier' | 'later'): TrackRow[] {
  const sure = linksOf(catalog, trackId, side).filter(({ link }) => link.probability >= SURE);
  return trackRows(catalog, [trackId, ...sure.map(({ other }) => other)]);
}

function explanations(catalog: Catalog, candidate: LinkRow, side: 'earlier' | 'later'): Explanation[] {
  const [end, partner] = side === 'later' ? [candidate.a, candidate.b] : [candidate.b, candidate.a];
  const links = linksOf(catalog, end, side);
  if (!links.some(({ other }) => other === partner)) {
    links.push({ link: candidate, other: partner, adjacentProbability: 0 });
  }
  const listed = links
    .filter(({ other, adjacentProbability }) => other === partner || adjacentProbability >= SMALLEST_LINK)
    .map(({ link, other, adjacentProbability }): Explanation => ({
      kind: other === partner ? 'candidate' : 'rival',
      track: trackRows(catalog, [other])[0],
      link,
      probability: adjacentProbability,
    }));
  const none: Explanation = {
    kind: side === 'later' ? 'last-seen' : 'new-object',
    track: null,
    link: null,
    probability: Math.max(0, 1 - links.reduce((sum, each) => sum + each.adjacentProbability, 0)),
  };
  return [...listed, none].sort((x, y) => y.probability - x.probability);
}

/** The links of either end to a track that no candidate object holds together with both. */
function ruledOut(catalog: Catalog, { a, b }: Pair): LinkRow[] {
  const withBoth = hypothesesOf(catalog, a).filter(({ tracks }) => tracks.includes(b));
  const compatible = new Set([a, b, ...withBoth.flatMap(({ tracks }) => tracks)]);
  return [a, b]
    .flatMap((end) => [...linksOf(catalog, end, 'earlier'), ...linksOf(catalog, end, 'later')])
    .filter(({ link, other }) => link.probability > 0 && !compatible.has(other))
    .map(({ link }) => link)
    .sort((x, y) => y.probability - x.probability);
}

export function describeCandidate(catalog: Catalog, pair: Pair): Candidate {
  return catalog.read(() => {
    const [first, second] = pairRows(catalog, pair);
    const link = linkBetween(catalog, first, second);
    return {
      link,
      decision: findDecision(catalog, link) ?? null,
      first: trackDetail(catalog, first),
      second: trackDetail(catalog, second),
      firstArc: arcOf(catalog, first.id, 'earlier'),
      secondArc: arcOf(catalog, second.id, 'later'),
      before: explanations(catalog, link, 'earlier'),
      after: explanations(catalog, link, 'later'),
      rulesOut: ruledOut(catalog, link),
    };
  });
}

export function describeObject(catalog: Catalog, objectId: number): ObjectDetail {
  return catalog.read(() => {
    const tracks = trackRows(catalog, objectTrackIds(catalog, objectId));
    return {
      object: getObject(catalog, objectId),
      tracks: tracks.map((track) => trackDetail(catalog, track)),
      links: tracks.slice(1).map((track, before) => linkBetween(catalog, tracks[before], track)),
      lineage: lineageOf(catalog, objectId),
    };
  });
}
