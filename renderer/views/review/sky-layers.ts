import type { Candidate, Evidence, Explanation, TrackRow } from '../../../core/api/contract';
import type { SkyLayer } from '../../charts/sky-layer';
import { formatClock } from '../../lib/format';

/** Tracks that start within this of each other were caught in one exposure. */
const SAME_EXPOSURE_S = 0.5;
const RIVAL_COLOUR = 7;

const start = (track: TrackRow, role: string): SkyLayer['points'][number] => ({
  raDeg: track.raDeg,
  decDeg: track.decDeg,
  label: `${track.name}, ${role}, at ${formatClock(track.start)} UTC`,
});

const rivalsIn = (explanations: Explanation[]): TrackRow[] =>
  explanations.flatMap(({ kind, track }) => (kind === 'rival' && track ? [track] : []));

function cloud(evidence: Evidence | undefined): SkyLayer[] {
  if (!evidence?.predicted) return [];
  const { raDeg, decDeg } = evidence.predicted;
  return [
    {
      name: 'Predicted',
      kind: 'cloud',
      colour: 0,
      points: Array.from(raDeg, (ra, index) => ({ raDeg: ra, decDeg: decDeg[index] })),
    },
  ];
}

function marks(name: string, colour: number, points: SkyLayer['points']): SkyLayer[] {
  return points.length > 0 ? [{ name, colour, points, kind: 'points' }] : [];
}

/** Both tracks, the rest of their arcs, the rivals, and where the first arc puts the object later. */
export function overviewLayers(candidate: Candidate, evidence: Evidence | undefined): SkyLayer[] {
  const { first, second, firstArc, secondArc, before, after } = candidate;
  const tracks = [first, second].map(({ name, measurements }, colour): SkyLayer => ({
    name: colour === 0 ? 'First' : 'Second',
    kind: 'track',
    colour,
    points: measurements.map(({ raDeg, decDeg, time }) => ({
      raDeg,
      decDeg,
      label: `${name} at ${formatClock(time)} UTC`,
    })),
  }));
  const rest = (arc: TrackRow[], end: TrackRow): SkyLayer['points'] =>
    arc.filter(({ id }) => id !== end.id).map((track) => start(track, `of one object with ${end.name}`));
  return [
    ...tracks,
    ...[...marks('First', 0, rest(firstArc, first)), ...marks('Second', 1, rest(secondArc, second))].map(
      (layer) => ({ ...layer, background: true }),
    ),
    ...marks(
      'Rival',
      RIVAL_COLOUR,
      rivalsIn([...before, ...after]).map((track) => start(track, 'a rival')),
    ).map((layer) => ({ ...layer, background: true })),
    ...cloud(evidence),
  ];
}

/** The prediction against what was seen at that very moment. */
export function closeUpLayers({ second, after }: Candidate, evidence: Evidence | undefined): SkyLayer[] {
  const together = rivalsIn(after).filter(
    (rival) => rival.site === second.site && Math.abs(rival.start - second.start) < SAME_EXPOSURE_S,
  );
  return [
    ...cloud(evidence),
    ...marks(
      'Rival',
      RIVAL_COLOUR,
      together.map((track) => start(track, 'a rival')),
    ),
    { name: 'Seen', kind: 'target', colour: 1, points: [start(second, 'the second track')] },
  ];
}
