// What a run on a catalogue would be given, and whether earlier work can serve it.
import { DAY_S, EARTH_RATE_RAD_S } from '../../astro/constants';
import { earthOrientationAt } from '../../astro/frames';
import type { EarthOrientation, Visit } from '../../astro/records';
import { toMjd, type Instant } from '../../astro/time';
import type { Catalog } from '../../catalog/catalog';
import { rulingsAmong, type Ruling } from '../../catalog/decisions';
import { loadEop } from '../../catalog/earth-orientation';
import { loadHypotheses } from '../../catalog/hypotheses';
import { partitionTracks } from '../../catalog/objects';
import type { RunRow } from '../../catalog/records';
import { currentModel, currentRun, type Digests } from '../../catalog/runs';
import { loadTrackResults } from '../../catalog/track-results';
import { liveTrackIds, loadExclusions, loadTracks, sampleTimes } from '../../catalog/tracks';
import { loadVisits } from '../../catalog/visits';
import type { LinkProblem, LinkResult, LinkSettings, RunDiagnostics } from '../../inference/types';
import { chooseExcerpt, type Excerpt } from './excerpt';
import { digestOf, VERSION } from '../provenance';
import { renumberGroups, toConstraints, toPlaces } from '../posterior/renumber';

/** A revision of the Earth's orientation by less than this moves a site by under 5 m, or 0.03″ seen from GEO. */
const IMMATERIAL_TURN_RAD = 7e-7;

/** All that a run's result depends on. A track's key stands for its measurements. */
export interface RunInputs {
  settings: LinkSettings;
  /** Ascending. */
  liveTrackIds: number[];
  rulings: Ruling[];
  exclusions: Map<number, number[]>;
  visits: Visit[];
  eop: EarthOrientation | undefined;
  digests: Digests;
}

export interface RunPlan extends RunInputs {
  problem: LinkProblem;
  /** The keys of `problem.tracks`, ascending. */
  trackIds: number[];
  /** Both null for a run that links everything afresh. */
  earlierRunId: number | null;
  excerpt: Excerpt | null;
}

/** Only the days that the tracks fall in count, since a newer file adds days and revises forecasts. */
function eopOver(times: readonly Instant[], eop: EarthOrientation | undefined): number[][] {
  if (!eop) return [];
  const days = new Set(times.map((time) => Math.floor(toMjd(time))));
  return eop.mjd.flatMap((mjd, row) =>
    days.has(mjd) || days.has(mjd - 1)
      ? [[mjd, eop.ut1MinusUtcS[row], eop.xpArcsec[row], eop.ypArcsec[row]]]
      : [],
  );
}

const HOUR_S = DAY_S / 24;

/** Call inside a transaction. */
export function gatherInputs(catalog: Catalog, settings: LinkSettings): RunInputs {
  const ids = liveTrackIds(catalog);
  if (ids.length === 0) throw catalog.refuse('The catalogue has no tracks.', 'Import a file first.');
  const rulings = rulingsAmong(catalog).filter(({ verdict }) => verdict !== 'deferred');
  const [visits, eop, exclusions] = [loadVisits(catalog), loadEop(catalog), loadExclusions(catalog)];
  const data = digestOf(
    ids,
    ids.map((id) => exclusions.get(id) ?? 0),
    settings.dynamics,
    settings.orbitPrior,
    eopOver(eop ? sampleTimes(catalog, { everyS: HOUR_S }) : [], eop),
  );
  const input = digestOf(data, settings.seed, settings.chains, settings.sweeps, rulings, visits);
  return { settings, liveTrackIds: ids, rulings, exclusions, visits, eop, digests: { input, data } };
}

/** Whether the Earth stood otherwise at the times of the tracks up to `lastId` than their fits assume. */
function isEarthRevised(catalog: Catalog, eop: EarthOrientation | undefined, lastId: number): boolean {
  const assumed = currentModel(catalog).eop;
  const anglesRad = (time: Instant, table: EarthOrientation | undefined): number[] => {
    const { ut1MinusUtcS = 0, xpRad = 0, ypRad = 0 } = earthOrientationAt(time, table) ?? {};
    return [ut1MinusUtcS * EARTH_RATE_RAD_S, xpRad, ypRad];
  };
  return (assumed || eop ? sampleTimes(catalog, { everyS: HOUR_S, lastId }) : []).some((time) => {
    const before = anglesRad(time, assumed);
    return Math.hypot(...anglesRad(time, eop).map((angle, i) => angle - before[i])) > IMMATERIAL_TURN_RAD;
  });
}

/** The tracks that would be new to a run that builds on `run`; none if it cannot be built on. */
function tracksAddedSince(catalog: Catalog, run: RunRow, inputs: RunInputs): number[] {
  const { settings, liveTrackIds: ids, eop } = inputs;
  const linked = partitionTracks(catalog, 'live');
  const lastId = linked.at(-1);
  const holds =
    run.version === VERSION &&
    run.settings.dynamics === settings.dynamics &&
    run.settings.orbitPrior === settings.orbitPrior &&
    // The linker takes the earlier tracks first, which a track that has come back into use would upset.
    lastId !== undefined &&
    ids[linked.length - 1] === lastId &&
    !isEarthRevised(catalog, eop, lastId);
  return holds ? ids.slice(linked.length) : [];
}

function problemOf(catalog: Catalog, inputs: RunInputs, trackIds: number[]): LinkProblem {
  const { settings, visits, eop, rulings } = inputs;
  const given = new Set(trackIds);
  return {
    tracks: loadTracks(catalog, trackIds),
    settings,
    visits: visits.length > 0 ? visits : undefined,
    eop,
    constraints: toConstraints(
      rulings.filter(({ a, b }) => given.has(a) && given.has(b)),
      toPlaces(trackIds),
    ),
  };
}

/** The excerpt in the linker's form. The linker finds links and diagnostics anew, and is given none. */
function earlierWork(
  catalog: Catalog,
  { abridgement, trackIds }: Excerpt,
  from: { diagnostics: RunDiagnostics; exclusions: RunInputs['exclusions'] },
): LinkResult {
  const place = toPlaces(trackIds);
  const hypotheses = loadHypotheses(
    catalog,
    abridgement.given.map(({ id }) => id),
  );
  return {
    links: [],
    objects: renumberGroups(abridgement.shortenObjects(abridgement.stored.objects), place),
    hypotheses: renumberGroups(abridgement.shortenHypotheses(hypotheses), place),
    model: currentModel(catalog),
    // Samples that were drawn before a measurement was excluded are as stale as the fit.
    tracks: loadTrackResults(catalog, trackIds, from.exclusions).map((track) =>
      track.fit ? track : { ...track, pseudoPrior: null },
    ),
    diagnostics: { ...from.diagnostics, unconverged: [], failedFits: [] },
  };
}

/** Builds on the current run if tracks have been added since. Call inside the transaction of `gatherInputs`. */
export function planRun(catalog: Catalog, inputs: RunInputs, fresh: boolean): RunPlan {
  const run = fresh ? null : currentRun(catalog);
  const newTrackIds = run ? tracksAddedSince(catalog, run, inputs) : [];
  if (!run?.diagnostics || newTrackIds.length === 0) {
    const trackIds = inputs.liveTrackIds;
    const problem = problemOf(catalog, inputs, trackIds);
    return { ...inputs, problem, trackIds, earlierRunId: null, excerpt: null };
  }
  const excerpt = chooseExcerpt(catalog, { newTrackIds, rulings: inputs.rulings });
  const { abridgement, settled, isComplete } = excerpt;
  const trackIds = [...excerpt.trackIds, ...newTrackIds];
  const whole = trackIds.length === inputs.liveTrackIds.length;
  const rulings = [...abridgement.shortenRulings(inputs.rulings), ...settled];
  const visits = inputs.visits.filter(({ start, end }) => whole || isComplete(start) || isComplete(end));
  const problem = problemOf(catalog, { ...inputs, rulings, visits }, trackIds);
  problem.earlier = earlierWork(catalog, excerpt, { ...inputs, diagnostics: run.diagnostics });
  if (!whole) {
    problem.excerpt = {
      standsFor: trackIds.map((track) => 1 + abridgement.leftOutFor(track).length),
      complete: trackIds.map((track) => isComplete(abridgement.startOf(track))),
    };
  }
  return { ...inputs, problem, trackIds, earlierRunId: run.id, excerpt };
}
