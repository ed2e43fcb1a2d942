// The paper's sampler against the reference answers, direct importance sampling and exact enumeration.
import { sampleOrbitByRanging, type RangingSettings } from '../../core/inference/product-space/index';
import type { Track } from '../../core/astro/records';
import { hasShared, sharedPath } from '../support/shared';
import { directSampling } from '../unit/product-space/direct';
import { exactPairs, type ExactPair } from '../unit/product-space/exact';
import {
  confusableTracks,
  elementMoments,
  FLAT,
  nearGeo,
  observe,
  threeWays,
  worstOffset,
} from '../unit/product-space/scenes';
import type { Bench } from './harness';

const SIX_HOURS_S = 21_600;

function ranged(track: Track, samples: number, ranging?: Partial<RangingSettings>) {
  const result = sampleOrbitByRanging([track], FLAT, { samples, seed: 1, ranging });
  if (result.status !== 'ok') throw new Error(result.reason);
  return { ...result.diagnostics, moments: elementMoments(result.samples) };
}

const span = (values: number[], decimals: number) =>
  `${Math.min(...values).toFixed(decimals)} to ${Math.max(...values).toFixed(decimals)}`;

function balancedPairs(bench: Bench, pairs: ExactPair[]) {
  const compare = ({ file, lnBayesFactor }: ExactPair, ...more: string[]) => {
    const { stdout, cpuS } = bench.streaklink(
      ...[
        'compare',
        file,
        '--tracks',
        'A,B',
        '--sites',
        sharedPath('data', 'exact', 'paper', 'sites.csv'),
        '--json',
      ],
      ...['--sampler', 'product-space', '--dynamics', 'two-body', '--orbit-prior', 'flat'],
      ...['--prior-odds', `${Math.exp(-lnBayesFactor)}`, ...more],
    );
    const { probability, ln_bayes_factor: found, flips } = JSON.parse(stdout);
    return { probability, cpuS, flips, lnError: Math.abs(found - lnBayesFactor) };
  };
  const cases = pairs.filter(({ lnBayesFactor }) => lnBayesFactor > 0);
  for (const short of [true, false]) {
    const runs = cases.filter(({ gapS }) => gapS <= SIX_HOURS_S === short).map((each) => compare(each));
    const name = `${runs.length} exact pairs at odds 1/B, gaps ${short ? 'to 6 h' : 'of 12 h to 3 days'}`;
    bench.atMost(
      `${name}: largest |probability − 0.5|`,
      Math.max(...runs.map(({ probability }) => Math.abs(probability - 0.5))),
      0.05,
    );
    bench.atMost(`${name}: most CPU`, Math.max(...runs.map(({ cpuS }) => cpuS)), 10, ' s');
    bench.report({
      name: `${name}: largest error in ln B`,
      measured: Math.max(...runs.map(({ lnError }) => lnError)).toFixed(2),
    });
    bench.report({
      name: `${name}: flips in 8,000 sweeps`,
      measured: span(
        runs.map(({ flips }) => flips),
        0,
      ),
    });
  }
  const literal = cases.slice(0, 2).map((each) => compare(each, '--selector-update', 'literal'));
  bench.report({
    name: "the paper's two pairs at odds 1/B, literal update",
    measured: literal
      .map(({ probability, flips }) => `probability ${probability.toFixed(2)}, ${flips} flips`)
      .join('; '),
  });
}

function singleTracks(bench: Bench, pairs: ExactPair[]) {
  const cases = pairs.slice(1);
  const proposals: [string, Partial<RangingSettings>, typeof cases][] = [
    ['tuned', {}, cases],
    ["paper's rules", { proposal: 'paper' }, cases.slice(0, 3)],
  ];
  for (const [label, ranging, tried] of proposals) {
    const runs = tried.map(({ tracks, aloneMoments }) => {
      const run = ranged(tracks[0], 2000, ranging);
      return { ...run, offset: worstOffset(run.moments, aloneMoments) };
    });
    const name = `ranging ${runs.length} exact tracks, ${label}`;
    const steps = runs.map(({ stepsPerSample }) => stepsPerSample ?? Infinity);
    bench.atMost(`${name}: worst moment`, Math.max(...runs.map(({ offset }) => offset)), 0.2, ' sd');
    bench.report({
      name: `${name}: accepted`,
      measured: `${span(
        runs.map(({ acceptance }) => 100 * acceptance),
        0,
      )}%`,
    });
    if (label === 'tuned')
      bench.atMost(`${name}: most steps for each independent sample`, Math.max(...steps), 40);
    else bench.report({ name: `${name}: steps for each independent sample`, measured: span(steps, 0) });
  }
}

export default async function paper(bench: Bench) {
  const blurred = observe('a', nearGeo(), { sigmaArcsec: 3600 });
  const offset = worstOffset(ranged(blurred, 2000).moments, directSampling(blurred, 2_000_000).moments);
  bench.atMost(
    'ranging with errors of 1° against direct importance sampling: worst moment',
    offset,
    0.2,
    ' sd',
  );

  const links = await threeWays(confusableTracks(), 20_000, 4000);
  const worst = (of: (link: (typeof links)[number]) => number) =>
    Math.max(...links.map((link) => Math.abs(of(link) - link.exact)));
  bench.atMost(
    'six confusable tracks: product-space chain against enumeration',
    worst(({ chain }) => chain.probability),
    0.03,
  );
  bench.atMost(
    'six confusable tracks: collapsed chain against enumeration',
    worst(({ collapsed }) => collapsed),
    0.03,
  );

  bench.report({
    name: 'case-study: CPU',
    measured: `${bench.streaklink('case-study', '--out', bench.folder()).cpuS.toFixed(0)} s`,
  });
  if (!hasShared) return bench.skip('exact pairs', 'no shared data');
  const pairs = await exactPairs();
  balancedPairs(bench, pairs);
  singleTracks(bench, pairs);
}
