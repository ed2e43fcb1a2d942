// Which tracks a check of one link takes in, and what the catalogue says of them.
import type { Catalog } from '../../catalog/catalog';
import { rulingsAmong } from '../../catalog/decisions';
import { linksOf } from '../../catalog/links';
import type { Pair } from '../../catalog/records';
import { currentModel, currentRunId } from '../../catalog/runs';
import { loadTrackFindings } from '../../catalog/track-results';
import { liveTrackIds, loadExclusions, loadTracks } from '../../catalog/tracks';
import { canBeRanged } from '../../inference/product-space/admission';
import { MOST_TRACKS } from '../../inference/product-space/types';
import { SMALLEST_LINK, type Constraints, type Link } from '../../inference/types';
import { digestOf } from '../provenance';
import type { KeyedTracks } from './pseudo-priors';
import { toConstraints, toPlaces } from '../posterior/renumber';

/** Tracks are named by their place in `trackIds`. */
export interface CheckPlan extends KeyedTracks {
  constraints: Constraints;
  /** The catalogue's probabilities among these tracks. */
  collapsed: Pick<Link, 'a' | 'b' | 'probability' | 'error'>[];
  /** Whether no other track has a reported link to these. */
  closed: boolean;
  runId: number | null;
  digest: string;
}

/** How a track's bearing on the link falls with each step along an arc, and with the root of a link's probability. */
const STEP_BEARING = 0.7;
const RIVAL_POWER = 0.25;

const linksAround = (catalog: Catalog, trackId: number): ReturnType<typeof linksOf> =>
  (['earlier', 'later'] as const)
    .flatMap((side) => linksOf(catalog, trackId, side))
    .filter(({ link }) => link.probability >= SMALLEST_LINK);

/** The link's tracks, then its rivals and neighbours in the order of their bearing on it, while there is room. */
export function planCheck(catalog: Catalog, { a, b }: Pair): CheckPlan | { obstacle: string } {
  return catalog.read(() => {
    const runId = currentRunId(catalog);
    if (runId === null) return { obstacle: 'There is no finished run to check. Link the tracks first.' };
    const exclusions = loadExclusions(catalog);
    /** Without the points that the run took for outliers. Null for a track that no orbit explains alone. */
    const usable = (id: number): KeyedTracks['tracks'][number] | null => {
      if (liveTrackIds(catalog, [id]).length === 0) return null;
      const [{ status, outliers }] = loadTrackFindings(catalog, [id], exclusions);
      const [whole] = loadTracks(catalog, [id]);
      const track = {
        ...whole,
        observations: whole.observations.filter((_, point) => !outliers.includes(point)),
      };
      return status === 'ok' && canBeRanged(track) ? track : null;
    };
    if (a === b || !usable(a) || !usable(b)) {
      return {
        obstacle:
          'The chain needs two linked tracks that each have an orbit of their own: no lone point, and no clutter.',
      };
    }

    const chosen = new Set<number>();
    const waiting = new Map([
      [a, 2],
      [b, 2],
    ]);
    const passedOver = new Set<number>();
    while (waiting.size > 0 && chosen.size < MOST_TRACKS) {
      const [id, bearing] = [...waiting].reduce((best, next) => (next[1] > best[1] ? next : best));
      waiting.delete(id);
      if (!usable(id)) {
        passedOver.add(id);
        continue;
      }
      chosen.add(id);
      for (const { other, adjacentProbability } of linksAround(catalog, id)) {
        if (chosen.has(other) || passedOver.has(other)) continue;
        const reached = bearing * STEP_BEARING * adjacentProbability ** RIVAL_POWER;
        waiting.set(other, Math.max(reached, waiting.get(other) ?? 0));
      }
    }

    const trackIds = [...chosen].sort((x, y) => x - y);
    const place = toPlaces(trackIds);
    const plan = {
      trackIds,
      tracks: trackIds.map((id) => usable(id)!),
      model: currentModel(catalog),
      constraints: toConstraints(rulingsAmong(catalog, chosen), place),
      collapsed: trackIds
        .flatMap((id) => linksOf(catalog, id, 'later'))
        .filter(({ other }) => chosen.has(other))
        .map(({ link }) => ({
          a: place(link.a),
          b: place(link.b),
          probability: link.probability,
          error: link.error,
        })),
      closed: waiting.size + passedOver.size === 0,
    };
    // A decision elsewhere weighs these links again, and may move their last digits.
    const collapsed = plan.collapsed.map((link) => [link.a, link.b, link.probability.toFixed(2)]);
    return { ...plan, runId, digest: digestOf({ ...plan, collapsed }) };
  });
}
