// Orbits, residuals and predictions of stored tracks. The fitting is done by jobs.
import type { Orbit } from '../../astro/records';
import type { Instant } from '../../astro/time';
import type { Catalog } from '../../catalog/catalog';
import { getObject } from '../../catalog/objects';
import type { Pair, TrackDetail, TrackRow } from '../../catalog/records';
import { currentModel, currentSeed } from '../../catalog/runs';
import { trackDetail, loadTracks, trackRows } from '../../catalog/tracks';
import type { Comparison } from '../../inference/types';
import type { FitInput, FitOutput } from '../../jobs/fit';
import type { JobRunner } from '../../jobs/table';
import { arcOf } from './candidate';
import { pairRows } from '../deciding/decide';
import type { Evidence, Fit } from '../records';

/** Enough to show the shape of a cloud, and few enough to be drawn as the analyst steps through the queue. */
const REVIEW_SAMPLES = 300;
const DEFAULT_SAMPLES = 1000;

interface Fitter {
  catalog: Catalog;
  jobs: JobRunner;
}

/** The stored orbit spares a search where all the tracks are of one object. */
function knownOrbit(catalog: Catalog, rows: readonly TrackRow[]): Orbit | undefined {
  const { objectId } = rows[0];
  if (rows.length < 2 || objectId === null || rows.some((row) => row.objectId !== objectId)) return undefined;
  return getObject(catalog, objectId).orbit?.best;
}

function fitInput(catalog: Catalog, rows: readonly TrackRow[], samples: number): FitInput {
  const ids = rows.map(({ id }) => id);
  return {
    tracks: loadTracks(catalog, ids),
    wholeTracks: loadTracks(catalog, ids, { whole: true }),
    model: currentModel(catalog),
    seed: currentSeed(catalog),
    near: knownOrbit(catalog, rows),
    samples,
  };
}

function toFit(output: FitOutput, tracks: readonly TrackDetail[]): Fit {
  if (output.status !== 'ok') return output;
  const residuals = output.residuals.map(({ track, observation, time, raArcsec, decArcsec, outlier }) => {
    const { id: trackId, measurements } = tracks[track];
    const { index, sigmaRaArcsec, sigmaDecArcsec, excluded } = measurements[observation];
    return { trackId, index, time, raArcsec, decArcsec, sigmaRaArcsec, sigmaDecArcsec, outlier, excluded };
  });
  return { ...output, residuals };
}

export async function fitTracks(
  { catalog, jobs }: Fitter,
  request: { trackIds: number[]; samples?: number; epoch?: Instant },
): Promise<Fit> {
  const { input, details } = catalog.read(() => {
    const rows = trackRows(catalog, request.trackIds);
    return {
      input: fitInput(catalog, rows, request.samples ?? DEFAULT_SAMPLES),
      details: rows.map((row) => trackDetail(catalog, row)),
    };
  });
  return toFit(await jobs.run('fit', { ...input, epoch: request.epoch }), details);
}

export async function weighEvidence(fitter: Fitter, pair: Pair): Promise<Evidence> {
  const { catalog, jobs } = fitter;
  const { a, b, trackIds, prediction } = catalog.read(() => {
    const [first, second] = pairRows(catalog, pair);
    const firstArc = arcOf(catalog, first.id, 'earlier');
    const [{ site }] = loadTracks(catalog, [second.id]);
    return {
      a: first.id,
      b: second.id,
      trackIds: [...firstArc, ...arcOf(catalog, second.id, 'later')].map(({ id }) => id),
      prediction: { ...fitInput(catalog, firstArc, REVIEW_SAMPLES), site, time: second.start },
    };
  });
  const [predicted, fit] = await Promise.all([
    jobs.run('predict', prediction),
    fitTracks(fitter, { trackIds, samples: REVIEW_SAMPLES }),
  ]);
  return { a, b, predicted, fit };
}

export function comparePair({ catalog, jobs }: Fitter, pair: Pair): Promise<Comparison> {
  const input = catalog.read(() => ({
    tracks: loadTracks(
      catalog,
      pairRows(catalog, pair).map(({ id }) => id),
    ),
    model: currentModel(catalog),
    seed: currentSeed(catalog),
  }));
  return jobs.run('compare', input);
}
