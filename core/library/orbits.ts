// Naming the objects of a result, and writing their orbits, without a catalogue.
import { z } from 'zod';
import { exportRequest } from '../api/handlers/schemas';
import type { Track } from '../astro/records';
import { designation } from '../catalog/designation';
import type { ElementSet } from '../formats/elements/element-set';
import {
  DEFAULT_EXPORT,
  ORBIT_KINDS,
  type Exported,
  type ExportOptions,
  type OrbitKind,
} from '../formats/export-kinds';
import * as identify from '../identify/index';
import type { OrbitModel, OrbitSummary } from '../inference/types';
import { inProcessRunner } from '../jobs/in-process';
import { exportObjects } from '../workflows/exporting/export-orbits';
import { analystNumber } from '../workflows/exporting/numbering';
import * as checks from './checks';

/** A result of `linkTracks` fits, with the tracks that it was given in place of its own. */
export interface ObjectsOfTracks {
  tracks: readonly Track[];
  /** Each lists its tracks by their places in `tracks`. One without an orbit is fitted when it is needed. */
  objects: readonly { tracks: readonly number[]; orbit?: OrbitSummary | null }[];
  model?: Partial<OrbitModel>;
}

function checkObjects({ tracks, objects }: ObjectsOfTracks): void {
  checks.checkTracks(tracks, 0);
  const place = z
    .int()
    .min(0)
    .max(tracks.length - 1);
  checks.checked('objects', z.array(z.object({ tracks: z.array(place).min(1) })), objects);
}

/** For each object, the known one that it is, or null where none is sure enough. */
export function identifyObjects(
  subject: ObjectsOfTracks,
  sets: readonly ElementSet[],
): (identify.Identification | null)[] {
  checkObjects(subject);
  const { tracks, objects, model } = subject;
  return sets.length > 0
    ? identify.identifyObjects({ tracks, objects, sets, eop: model?.eop })
    : objects.map(() => null);
}

/** The objects are called SL-000001 onwards, in their order, and take their numbers from `known` where it names them. */
export async function exportOrbits(
  subject: ObjectsOfTracks,
  kind: OrbitKind,
  options: ExportOptions & { known?: readonly ElementSet[]; seed?: number } = {},
): Promise<Exported> {
  const names = identifyObjects(subject, options.known ?? []);
  const schema = exportRequest.extend({ kind: z.enum(ORBIT_KINDS), seed: checks.seed });
  const { seed, ...settings } = checks.checked('options', schema, {
    ...DEFAULT_EXPORT,
    ...checks.stated(options),
    kind,
  });
  const objects = subject.objects.map(({ tracks, orbit = null }, at) => {
    const { knownId = analystNumber(at + 1), name = '', designator = '' } = names[at] ?? {};
    const own = tracks
      .map((place) => subject.tracks[place])
      .sort((a, b) => a.observations[0].time - b.observations[0].time);
    return { identifier: designation(at + 1), knownId, name, designator, tracks: own, orbit };
  });
  const model = checks.checked('model', checks.model, subject.model ?? {});
  return exportObjects(inProcessRunner(), { objects, model, seed }, settings);
}
