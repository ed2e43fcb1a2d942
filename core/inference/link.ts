// From tracks to the posterior over their partitions. docs/method.md tells how it works.
import { runShared, type LinkHost } from './night/tasks/drivers';
import { refineContested, weighPartitions, type Partitions } from './night/partitions';
import { capsHit, corrections, warnings } from './night/report';
import { describe, statusesOf } from './night/results';
import { Run, SEARCH_TO, type Searched } from './night/run';
import { withResiduals } from './night/learning/site-errors';
import { stage, type Steps } from './night/tasks/steps';
import { outliersOf } from './orbit/sampling/samples';
import type {
  LinkedObject,
  TrackStatus,
  LinkProblem,
  LinkResult,
  RunDiagnostics,
  TrackResult,
} from './types';

/** For fewer tracks, starting threads costs more than it saves. */
const WORTH_THREADS = 1000;
const EXACT_BUDGET = 60000;
/** Where the sums end within the whole run, for reporting progress. */
const SUMS_TO = 0.87;

interface Summed extends Partitions {
  /** Contested candidates that keep Laplace's evidence. */
  unrefined: number;
}

function* sumOverPartitions({ pool, decided, old, problem }: Run): Steps<Summed> {
  const { seed, chains, sweeps } = problem.settings;
  yield* stage('Refining contested links', SEARCH_TO, SUMS_TO - 0.06);
  const rough = yield* weighPartitions(pool, decided, {
    seed,
    chains: 1,
    sweeps: 60,
    exactBudget: EXACT_BUDGET / 10,
  });
  const unrefined = yield* refineContested(pool, rough, old);
  yield* stage('Sampling the selectors', SUMS_TO - 0.06, SUMS_TO);
  const sampling = { seed, chains, sweeps, exactBudget: EXACT_BUDGET, persistent: true };
  return { ...(yield* weighPartitions(pool, decided, sampling)), unrefined };
}

function diagnose(
  { pool, ordering, census, problem }: Run,
  searched: Searched,
  summed: Summed,
  { objects, statuses }: { objects: LinkedObject[]; statuses: TrackStatus[] },
): RunDiagnostics {
  const { worstRhat, smallestEss, unconverged, sampledClusters, unrefined } = summed;
  const { predictions = 0, tracksGated = 0, groupsFitted = 0, groupsRefined = 0 } = pool.state.counters;
  const failed = (tracks: number[], reason: string): RunDiagnostics['failedFits'][number] => ({
    tracks: ordering.outwards(tracks),
    reason,
  });
  return {
    converged: unconverged.length === 0,
    worstRhat,
    smallestEss,
    unconverged: unconverged.map((pair) => ordering.pairOutwards(pair)),
    failedFits: [
      ...pool.state.failures.map((tracks) => failed(tracks, 'the orbit fit did not converge')),
      ...searched.unfitted.map(({ tracks }) =>
        failed(tracks, 'these tracks were accepted as one object, but no orbit was found for them'),
      ),
    ],
    capsHit: capsHit(pool, {
      longestGapS: searched.longestGapS,
      restless: !searched.rested,
      unrefined,
      objects,
    }),
    corrections: corrections(pool),
    warnings: [
      ...warnings(pool, summed.best, statuses),
      ...(problem.visits?.length && !census.usesPointings
        ? ['The pointings do not cover the tracks, so they were not used']
        : []),
    ],
    families: census.families(searched.assessment.draws),
    counters: { predictions, tracksGated, groupsFitted, groupsRefined, sampledClusters },
  };
}

function* steps(problem: LinkProblem, resume?: Uint8Array): Steps<LinkResult> {
  const run = new Run(problem);
  const searched = yield* run.search(resume);
  const summed = yield* sumOverPartitions(run);

  yield* stage('Sampling orbits', SUMS_TO, 1);
  const { pool, ordering, old } = run;
  const before = (track: number): TrackResult | undefined => problem.earlier?.tracks[ordering.given[track]];
  const { posterior, pseudoPriors } = yield* describe(pool, ordering, summed, {
    known: problem.earlier?.objects ?? [],
    pseudoPriors:
      problem.pseudoPriors === false ? [] : [...old.keys()].filter((track) => !before(track)?.pseudoPrior),
  });
  const { model } = pool;
  model.siteErrors &&= withResiduals(model.siteErrors, posterior.objects, ordering.tracks);
  const statuses = statusesOf(pool, ordering, summed.best);
  const diagnostics = diagnose(run, searched, summed, { objects: posterior.objects, statuses });
  diagnostics.counters.candidates = posterior.hypotheses.length;
  const lnTotal = Math.log(pool.prior.total);
  const tracks = ordering.placesOf.map(([track, ...later], given): TrackResult => {
    if (later.length > 0) {
      const outliers = outliersOf(problem.tracks[given], model);
      return { status: statuses[given], lnEvidence: null, pseudoPrior: null, outliers, fit: undefined };
    }
    const { record, lnTotal: lnWeight } = pool.state.singles[track];
    return {
      status: statuses[given],
      lnEvidence: record.length > 0 ? lnWeight - lnTotal : null,
      pseudoPrior: pseudoPriors.get(track) ?? before(track)?.pseudoPrior ?? null,
      outliers: pool.tracks[track].outliers,
      fit: record.length > 0 ? record : undefined,
    };
  });
  return { ...ordering.posterior(posterior), model, tracks, diagnostics };
}

/** Links tracks into objects. The result depends on the problem alone, not on the host's threads. */
export function linkTracks(problem: LinkProblem, host: LinkHost = {}): Promise<LinkResult> {
  const workers = problem.tracks.length < WORTH_THREADS ? undefined : host.workers;
  return runShared(steps(problem, host.resume), { ...host, workers });
}
