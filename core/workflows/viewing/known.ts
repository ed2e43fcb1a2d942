// The catalogue's objects beside the known ones. Names are worked out afresh from the present objects
// and never stored, so that no decision or undo can leave a stale one behind.
import type { Catalog } from '../../catalog/catalog';
import { designation } from '../../catalog/designation';
import { loadEop } from '../../catalog/earth-orientation';
import { loadObjects } from '../../catalog/objects';
import { loadElementSets } from '../../catalog/references';
import { loadExclusions, loadTracks } from '../../catalog/tracks';
import type { ElementSet } from '../../formats/elements/element-set';
import { NAMING_PROBABILITY, stalenessNote, type Identification } from '../../identify/index';
import type { Identities, IdentityRow } from '../../identify/standings';
import { sum } from '../../inference/numeric';
import type { JobRunner } from '../../jobs/table';
import { digestOf } from '../provenance';

export interface Bench {
  catalog: Catalog;
  jobs: JobRunner;
}

export type { Identities, IdentityRow };

const latest = new WeakMap<Catalog, { digest: string; identities: Promise<Identities> }>();

function standingOf(candidates: readonly Identification[]): IdentityRow['standing'] {
  if (candidates.some(({ probability }) => probability >= NAMING_PROBABILITY)) return 'named';
  return 1 - sum(candidates.map(({ probability }) => probability)) >= NAMING_PROBABILITY
    ? 'uncorrelated'
    : 'doubtful';
}

async function identify(
  { catalog, jobs }: Bench,
  stored: { id: number; tracks: number[] }[],
  sets: ElementSet[],
): Promise<Identities> {
  const tracks = loadTracks(
    catalog,
    stored.flatMap((object) => object.tracks),
  );
  let place = 0;
  const objects = stored.map((object) => ({ tracks: object.tracks.map(() => place++) }));
  const candidates = await jobs.run('identify', { tracks, objects, sets, eop: loadEop(catalog) });
  const epochs = sets.map(({ epoch }) => epoch).sort((a, b) => a - b);
  return {
    knownObjects: new Set(sets.map(({ knownId }) => knownId)).size,
    span: { start: epochs[0], end: epochs[epochs.length - 1] },
    warning: stalenessNote({ tracks, sets }),
    rows: stored.map(({ id }, at) => {
      const own = objects[at].tracks.map((each) => tracks[each]);
      return {
        objectId: id,
        designation: designation(id),
        trackCount: own.length,
        lastSeen: Math.max(...own.map(({ observations }) => observations[observations.length - 1].time)),
        labels: [...new Set(own.flatMap(({ label }) => label ?? []))],
        standing: standingOf(candidates[at]),
        candidates: candidates[at],
      };
    }),
  };
}

/** `more` are element sets to use besides the catalogue's own. */
export function identitiesOf(bench: Bench, more: readonly ElementSet[] = []): Promise<Identities> {
  const { catalog } = bench;
  const sets = [...loadElementSets(catalog), ...more];
  if (sets.length === 0) return Promise.resolve({ knownObjects: 0, span: null, rows: [] });
  const objects = loadObjects(catalog).map(({ id, tracks }) => ({ id, tracks }));
  const digest = digestOf(objects, sets, [...loadExclusions(catalog)], loadEop(catalog));
  const kept = latest.get(catalog);
  if (kept?.digest === digest) return kept.identities;
  const identities = identify(bench, objects, sets);
  latest.set(catalog, { digest, identities });
  identities.catch(() => latest.delete(catalog));
  return identities;
}
