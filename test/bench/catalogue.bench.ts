// The back end of the workbench, through the table of calls: opening, paging and deciding.
import { statSync } from 'node:fs';
import { join } from 'node:path';
import type { CallArgs, CallName, CallResult } from '../../core/api/contract';
import { openSession } from '../../core/api/session';
import { openCatalog } from '../../core/catalog/open';
import { loadHypotheses } from '../../core/catalog/hypotheses';
import { findLink } from '../../core/catalog/links';
import { loadTrackResults } from '../../core/catalog/track-results';
import { liveTrackIds } from '../../core/catalog/tracks';
import type { LinkResult } from '../../core/inference/types';
import type { JobRunner } from '../../core/jobs/table';
import { describeCandidate } from '../../core/workflows/candidate';
import { decide } from '../../core/workflows/decide';
import { undo } from '../../core/workflows/edits';
import { presentOutcome } from '../../core/workflows/present-outcome';
import { renumberGroups, renumberPosterior, toPlaces } from '../../core/workflows/renumber';
import { startRun } from '../../core/workflows/run';
import { importTracks } from '../../core/workflows/store-import';
import { asFile, jobs, openLinks } from '../support/catalogue';
import { enumerateLinks } from '../support/enumerate-links';
import { hasShared, sharedPath } from '../support/shared';
import type { Bench } from './harness';

const DECISIONS = 40;

function linked(bench: Bench, night: string, ...options: string[]) {
  const path = join(bench.folder(), `${night}.streaklink`);
  bench.streaklink(
    'link',
    sharedPath('data/simulated', night, 'tracks.csv'),
    '--catalog',
    path,
    '--out',
    bench.folder(),
    ...options,
  );
  return path;
}

/** The same night and its result ten times over, a day apart: only the size matters here. */
async function tenfold(bench: Bench, source: string) {
  const one = openCatalog(source);
  const outcome = presentOutcome(one);
  const ids = liveTrackIds(one);
  const posterior = { ...outcome, hypotheses: renumberGroups(loadHypotheses(one), toPlaces(ids)) };
  const trackResults = loadTrackResults(one, ids, new Map());
  one.close();

  const catalog = openCatalog(join(bench.folder(), 'tenfold.streaklink'), { create: true });
  const copies = Array.from({ length: 10 }, (_, day) => {
    const tracks = outcome.tracks.map((track) => ({
      ...track,
      observations: track.observations.map((point) => ({ ...point, time: point.time + day * 86400 })),
    }));
    importTracks(catalog, [asFile(`night-${day}.csv`, tracks)]);
    return renumberPosterior(posterior, (place) => place + day * ids.length);
  });
  const result: LinkResult = {
    ...outcome,
    tracks: copies.flatMap(() => trackResults),
    links: copies.flatMap(({ links }) => links),
    objects: copies.flatMap(({ objects }) => objects),
    hypotheses: copies.flatMap(({ hypotheses }) => hypotheses),
  };
  const stored = { run: async () => result, close: jobs.close } as JobRunner;
  const beganMs = performance.now();
  const { error } = await startRun(catalog, outcome, { jobs: stored }).ended;
  if (error) throw new Error(error);
  const measured = `${((performance.now() - beganMs) / 1000).toFixed(1)} s`;
  catalog.close();
  const megabytes = Math.round(statSync(catalog.path).size / 1e6);
  bench.report({
    name: 'tenfold crowded-night: a run read and stored',
    measured: `${measured}, ${megabytes} MB`,
  });
  return catalog.path;
}

async function review(
  bench: Bench,
  name: string,
  path: string,
  target: { openS: number; firstNight?: number },
) {
  let beganMs = performance.now();
  const session = openSession(path, {
    jobs,
    emit() {},
    pickSavePath: async () => null,
    pickedPath: () => '',
  });
  async function call<Name extends CallName>(call: Name, args?: CallArgs<Name>) {
    const reply = await session.call(call, args);
    if (!reply.ok) throw new Error(reply.error.message);
    return reply.value as CallResult<Name>;
  }
  await call('catalog.summary');
  await call('review.queue', { state: 'open' });
  await call('objects.list', { sort: 'probability' });
  await call('plots.sky');
  bench.atMost(
    `${name}: open, with queue, objects and sky`,
    (performance.now() - beganMs) / 1000,
    target.openS,
    ' s',
  );

  // The copies' fits belong to the first night's times, so only its links are decided.
  const queue = (await call('review.queue', { state: 'open', limit: 10_000 })).rows;
  const pairs = queue.filter(({ b }) => b <= (target.firstNight ?? Infinity)).map(({ a, b }) => ({ a, b }));
  const stepsMs = [];
  for (let step = 0; step < DECISIONS; step++) {
    beganMs = performance.now();
    await call('review.decide', { ...pairs[step], verdict: step % 2 ? 'accepted' : 'rejected' });
    await call('review.queue', { state: 'open' });
    await call('review.candidate', pairs[step + 1]);
    stepsMs.push(performance.now() - beganMs);
  }
  stepsMs.sort((x, y) => x - y);
  bench.atMost(`${name}: decision, queue and next candidate, median`, stepsMs[DECISIONS / 2], 150, ' ms');
  bench.atMost(`${name}: the same, slowest of ${DECISIONS}`, stepsMs[DECISIONS - 1], 150, ' ms');
  await session.close();
}

function rivalsAgainstEnumeration(bench: Bench) {
  const catalog = openCatalog(linked(bench, 'colocated', '--dynamics', 'two-body'));
  const gaps = openLinks(catalog, 'uncertain').flatMap((pair) => {
    const { rulesOut } = describeCandidate(catalog, pair);
    const exact = enumerateLinks(catalog, { ...pair, verdict: 'rejected' });
    decide(catalog, { ...pair, verdict: 'rejected' });
    const found = rulesOut.map((rival) =>
      Math.abs((findLink(catalog, rival)?.probability ?? 0) - exact(rival)),
    );
    undo(catalog);
    return found;
  });
  catalog.close();
  if (gaps.length === 0) return bench.skip('colocated: rivals against enumeration', 'no link is contested');
  bench.atMost(
    `colocated: ${gaps.length} rivals after a rejection, worst gap to enumeration`,
    Math.max(...gaps),
    0.01,
  );
}

export default async function catalogue(bench: Bench) {
  if (!hasShared) return bench.skip('catalogue', 'needs ../shared/data');
  rivalsAgainstEnumeration(bench);
  await review(bench, 'faint-night', linked(bench, 'faint-night', '--dynamics', 'two-body'), { openS: 2 });
  const crowded = linked(bench, 'crowded-night');
  const large = await tenfold(bench, crowded);
  await review(bench, 'crowded-night', crowded, { openS: 2 });
  await review(bench, 'tenfold crowded-night', large, { openS: 3, firstNight: 9898 });
}
