// What a run on a catalogue would be given, and whether earlier work can serve it.
import type { EarthOrientation, Track } from '../astro/records';
import { toMjd } from '../astro/time';
import type { Catalog } from '../catalog/catalog';
import { rulingsAmong, type Ruling } from '../catalog/decisions';
import { loadEop } from '../catalog/earth-orientation';
import { loadHypotheses } from '../catalog/hypotheses';
import { loadLinks } from '../catalog/links';
import { loadObjects, partitionTracks } from '../catalog/objects';
import { currentModel, currentRun, runDigests, type Digests } from '../catalog/runs';
import { loadTrackResults } from '../catalog/track-results';
import { liveTrackIds, loadExclusions, loadTracks } from '../catalog/tracks';
import { loadVisits } from '../catalog/visits';
import { SMALLEST_LINK, type LinkProblem, type LinkResult, type LinkSettings } from '../inference/types';
import { digestOf } from './provenance';
import { renumberDiagnostics, renumberPosterior, toConstraints, toPlaces } from './renumber';

export interface RunPlan {
  problem: LinkProblem;
  /** The keys of `problem.tracks`. */
  trackIds: number[];
  /** The analyst's work as the run was given it. */
  rulings: Ruling[];
  exclusions: Map<number, number[]>;
  digests: Digests;
  earlierRunId: number | null;
}

export type RunInputs = Omit<RunPlan, 'earlierRunId'>;

/** Only the days that the tracks fall in count, since a newer file adds days and revises forecasts. */
function eopOver(tracks: readonly Track[], eop: EarthOrientation | undefined): number[][] {
  if (!eop) return [];
  const days = new Set(tracks.map(({ observations }) => Math.floor(toMjd(observations[0].time))));
  return eop.mjd.flatMap((mjd, row) =>
    days.has(mjd) || days.has(mjd - 1)
      ? [[mjd, eop.ut1MinusUtcS[row], eop.xpArcsec[row], eop.ypArcsec[row]]]
      : [],
  );
}

/** Of the first `count` tracks and the model that they are fitted under. A key stands for its measurements. */
function dataDigest(inputs: Omit<RunInputs, 'digests'>, count: number): string {
  const { tracks, settings, eop } = inputs.problem;
  const ids = inputs.trackIds.slice(0, count);
  const excluded = ids.map((id) => inputs.exclusions.get(id) ?? 0);
  return digestOf(
    ids,
    excluded,
    settings.dynamics,
    settings.orbitPrior,
    eopOver(tracks.slice(0, count), eop),
  );
}

/** Call inside a transaction. */
export function gatherInputs(catalog: Catalog, settings: LinkSettings): RunInputs {
  const trackIds = liveTrackIds(catalog);
  if (trackIds.length === 0) throw catalog.refuse('The catalogue has no tracks.', 'Import a file first.');
  const rulings = rulingsAmong(catalog).filter(({ verdict }) => verdict !== 'deferred');
  const visits = loadVisits(catalog);
  const problem: LinkProblem = {
    tracks: loadTracks(catalog, trackIds),
    settings,
    visits: visits.length > 0 ? visits : undefined,
    eop: loadEop(catalog),
    constraints: toConstraints(rulings, toPlaces(trackIds)),
  };
  const inputs = { problem, trackIds, rulings, exclusions: loadExclusions(catalog) };
  const data = dataDigest(inputs, trackIds.length);
  const input = digestOf(data, settings.seed, settings.chains, settings.sweeps, rulings, visits);
  return { ...inputs, digests: { input, data } };
}

/** The present posterior in the linker's form. `trackIds` are the tracks of the partition, ascending. */
function loadPresentResult(catalog: Catalog, trackIds: number[]): Omit<LinkResult, 'diagnostics'> {
  const stored = {
    links: loadLinks(catalog, SMALLEST_LINK),
    objects: loadObjects(catalog),
    hypotheses: loadHypotheses(catalog),
  };
  return {
    ...renumberPosterior(stored, toPlaces(trackIds)),
    model: currentModel(catalog),
    tracks: loadTrackResults(catalog, trackIds, loadExclusions(catalog)),
  };
}

/** Reuses the current run if tracks have only been added since. Call inside the same transaction. */
export function planRun(catalog: Catalog, inputs: RunInputs, fresh: boolean): RunPlan {
  const run = fresh ? null : currentRun(catalog);
  const afresh = { ...inputs, earlierRunId: null };
  if (!run?.diagnostics) return afresh;
  const trackIds = inputs.trackIds.slice(0, run.trackCount);
  const reusable =
    run.trackCount < inputs.trackIds.length &&
    runDigests(catalog, run.id)?.data === dataDigest(inputs, run.trackCount) &&
    partitionTracks(catalog, 'live').length === run.trackCount;
  if (!reusable) return afresh;
  const diagnostics = renumberDiagnostics(run.diagnostics, toPlaces(trackIds));
  const earlier = { ...loadPresentResult(catalog, trackIds), diagnostics };
  return { ...inputs, problem: { ...inputs.problem, earlier }, earlierRunId: run.id };
}
