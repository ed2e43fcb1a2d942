// How well and how quickly the catalogue follows a decision. The window's benchmark opens large ones.
import { join } from 'node:path';
import { findLink, listLinks } from '../../core/catalog/links';
import { openCatalog } from '../../core/catalog/file/open';
import { decideBulk } from '../../core/workflows/deciding/bulk';
import { describeCandidate } from '../../core/workflows/viewing/candidate';
import { decide } from '../../core/workflows/deciding/decide';
import { undo } from '../../core/workflows/deciding/edits';
import { openLinks } from '../support/catalogue';
import { enumerateLinks } from '../support/enumerate-links';
import { hasShared, sharedPath } from '../support/shared';
import type { Bench } from './harness';

const DECISIONS = 40;

function linked(bench: Bench, night: string) {
  const path = join(bench.folder(), `${night}.streaklink`);
  bench.streaklink(
    'link',
    sharedPath('data/simulated', night, 'tracks.csv'),
    '--catalog',
    path,
    '--out',
    bench.folder(),
    '--dynamics',
    'two-body',
  );
  return path;
}

/** A faint night is the hard case for a decision, as its candidates form one large cluster. */
function decideDownTheQueue(bench: Bench) {
  const catalog = openCatalog(linked(bench, 'faint-night'));
  const next = () => listLinks(catalog, { neighbours: true, state: 'open' }).rows[0];
  const stepsMs = Array.from({ length: DECISIONS }, (_, step) => {
    const pair = next();
    const beganMs = performance.now();
    decide(catalog, { ...pair, verdict: step % 2 ? 'accepted' : 'rejected' });
    describeCandidate(catalog, next());
    return performance.now() - beganMs;
  }).sort((x, y) => x - y);
  catalog.close();
  bench.atMost(
    'faint-night: decision stored and next candidate read, median',
    stepsMs[DECISIONS / 2],
    150,
    ' ms',
  );
  bench.report({
    name: `the same, slowest of ${DECISIONS}`,
    measured: `${stepsMs[DECISIONS - 1].toFixed(0)} ms`,
  });
}

function rivalsAgainstEnumeration(bench: Bench) {
  const catalog = openCatalog(linked(bench, 'colocated'));
  const gaps = openLinks(catalog, 'uncertain').flatMap((pair) => {
    const { rulesOut } = describeCandidate(catalog, pair);
    const exact = enumerateLinks(catalog, { ...pair, verdict: 'rejected' }, 1e-6);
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

function acceptInBulk(bench: Bench) {
  const catalog = openCatalog(linked(bench, 'crowded-night'));
  const began = process.cpuUsage();
  const outcome = decideBulk(catalog, { filter: { minProbability: 0.99 }, verdict: 'accepted' });
  const { user, system } = process.cpuUsage(began);
  catalog.close();
  bench.report({
    name: 'crowded-night: all links of 0.99 or more accepted at once, CPU time',
    measured: `${((user + system) / 1e6).toFixed(1)} s (${outcome.entry.summary})`,
  });
}

export default function catalogue(bench: Bench) {
  if (!hasShared) return bench.skip('catalogue', 'needs ../shared/data');
  rivalsAgainstEnumeration(bench);
  decideDownTheQueue(bench);
  acceptInBulk(bench);
}
