import { describe, expect, it } from 'vitest';
import { compareTracks } from '../../../core/inference/index';
import { Rules } from '../../../core/inference/product-space/admission';
import { proposeExchange } from '../../../core/inference/product-space/exchange';
import {
  jumpBayesFactor,
  runProductSpace,
  type ChainRequest,
} from '../../../core/inference/product-space/index';
import { makePseudoPrior } from '../../../core/inference/product-space/pseudo-prior';
import { dirichletPrior } from '../../../core/inference/product-space/selectors';
import { Random } from '../../../core/inference/random';
import type { OrbitModel } from '../../../core/inference/types';
import { hasShared } from '../../support/shared';
import { exactPairs } from './exact';
import { confusableTracks, finished, FLAT, nearGeo, observe, partitionsOf, threeWays } from './scenes';

const dirichlet = (priorOdds: number, alpha = 1) => ({ kind: 'dirichlet', priorOdds, alpha }) as const;
const asSet = (group: number[]) => group.reduce((set, track) => set | (1 << track), 0);

describe('the selector prior', () => {
  it('gives each partition the summed weight of its lower-triangular selector matrices', () => {
    const odds = 0.3;
    const summed = new Map<string, number>();
    const visit = (selectors: number[]) => {
      const track = selectors.length;
      if (track < 5)
        return Array.from({ length: track + 1 }).forEach((_, orbit) => visit([...selectors, orbit]));
      const key = [...new Set(selectors)]
        .map((orbit) => asSet([...selectors.keys()].filter((i) => selectors[i] === orbit)))
        .join();
      summed.set(key, (summed.get(key) ?? 0) + odds ** selectors.filter((orbit, i) => orbit !== i).length);
    };
    visit([]);
    expect(summed.size).toBe(52);
    for (const [key, weight] of summed) {
      expect(dirichletPrior(dirichlet(odds)).lnPartition(key.split(',').map(Number))).toBeCloseTo(
        Math.log(weight),
        10,
      );
    }
  });

  it('draws weights with the Dirichlet means, and finite ones at tiny odds', () => {
    const random = new Random(1);
    const draws = Array.from({ length: 4000 }, () =>
      dirichletPrior(dirichlet(0.5, 2)).drawLnWeights!(2, 1, random),
    );
    [1 / 5, 2 / 5, 2 / 5].forEach((mean, orbit) =>
      expect(draws.reduce((sum, draw) => sum + Math.exp(draw[orbit]), 0) / 4000).toBeCloseTo(mean, 1.7),
    );
    expect(dirichletPrior(dirichlet(1e-12)).drawLnWeights!(1, 1, random).every(Number.isFinite)).toBe(true);
  });
});

describe('the exchange of tracks', () => {
  /** How far from uniform the visits to the 52 partitions of five tracks are, under a uniform target. */
  function unevenness(hastings: number) {
    const random = new Random(1);
    const units = [1, 2, 4, 8, 16];
    const visits = new Map([...partitionsOf(5)].map((groups) => [groups.map(asSet).join(), 0]));
    let groups = units;
    for (let step = 0; step < 400_000; step++) {
      const exchange = proposeExchange(groups, units, random);
      if (exchange && Math.log(random.uniform()) < hastings * exchange.lnHastings)
        groups = exchange.partition;
      visits.set(groups.join(), visits.get(groups.join())! + 1);
    }
    return Math.max(...[...visits.values()].map((count) => Math.abs((52 * count) / 400_000 - 1)));
  }

  it('leaves a uniform target uniform', () => expect(unevenness(1)).toBeLessThan(0.12));
  it('does not without its Hastings term', () => expect(unevenness(0)).toBeGreaterThan(0.5));
});

describe('two tracks', () => {
  const tracks = [observe('a', nearGeo()), observe('b', nearGeo(), { startS: 2400 })];
  const pseudoPriors = tracks.map((track) => makePseudoPrior(track, FLAT));
  const lnB = compareTracks(tracks, FLAT, { seed: 1 }).lnBayesFactor!;
  const request = (priorOdds: number, settings: ChainRequest['settings'] = {}): ChainRequest => ({
    tracks,
    pseudoPriors,
    model: FLAT,
    partitionPrior: dirichlet(priorOdds),
    settings: { sweeps: 1000, orbitUpdates: 1, ...settings },
  });

  it.each([0.1, 0.5, 0.9])(
    'link with the probability %f that their Bayes factor implies',
    async (probability) => {
      const asked = request((probability / (1 - probability)) * Math.exp(-lnB));
      const chain = await finished(asked);
      expect(chain.status).toBe('converged');
      expect(Math.abs(chain.together.probability - probability)).toBeLessThan(0.04);
      expect(jumpBayesFactor(asked, chain)!.ln).toBeCloseTo(lnB, 1);
    },
  );

  it('give a bound, and no claim of convergence, where the selector never flips', async () => {
    const chain = await finished(request(1));
    expect(chain.status).toBe('bound');
    expect(chain.together).toMatchObject({ probability: 1, flips: 0, rhat: null, error: null, high: 1 });
    expect(chain.together.low).toBeCloseTo(1 - 30 / 4000, 10);
  });

  it('stay unlinked under the literal update, which then bounds nothing', async () => {
    const { together } = await finished(request(1, { selectorUpdate: 'literal', sweeps: 200 }));
    expect(together).toMatchObject({ status: 'bound', probability: 0, low: 0, high: 1 });
  });

  it('are not called converged after a few sweeps', async () => {
    expect((await finished(request(Math.exp(-lnB), { sweeps: 10 }))).status).toBe('unconverged');
  });

  it('give the same chain for one seed, with stored pseudo-priors or without', async () => {
    const asked = request(Math.exp(-lnB), { sweeps: 100 });
    const { traces } = await finished(asked);
    expect((await finished({ ...asked, pseudoPriors: undefined })).traces).toEqual(traces);
    expect((await finished(request(Math.exp(-lnB), { sweeps: 100, seed: 2 }))).traces).not.toEqual(traces);
  });

  it('stop when cancelled', async () => {
    const stopper = new AbortController();
    const run = runProductSpace(request(1), { signal: stopper.signal, onProgress: () => stopper.abort() });
    await expect(run).rejects.toMatchObject({ name: 'AbortError' });
  });

  it('agree with the collapsed sampler across a night under the default model', async () => {
    const model: OrbitModel = { dynamics: 'perturbed', orbitPrior: 'population' };
    const nights = [0, 92_000].map((startS, i) =>
      observe(`n${i}`, nearGeo({}, 2), { startS, dynamics: 'perturbed' }),
    );
    const odds = Math.exp(-compareTracks(nights, model, { seed: 1 }).lnBayesFactor!);
    const { together } = await finished({
      tracks: nights,
      model,
      partitionPrior: dirichlet(odds),
      settings: { sweeps: 1000, orbitUpdates: 1 },
    });
    expect(Math.abs(together.probability - 0.5)).toBeLessThan(0.05);
  });

  it.skipIf(!hasShared)("give one half at odds of 1/B on the paper's reference pairs", async () => {
    for (const { tracks, lnBayesFactor } of (await exactPairs()).slice(0, 2)) {
      const { together } = await finished({
        tracks,
        model: FLAT,
        partitionPrior: dirichlet(Math.exp(-lnBayesFactor)),
      });
      expect(Math.abs(together.probability - 0.5)).toBeLessThan(0.05);
    }
  });
});

describe('the literal selector update', () => {
  it('reaches the same posterior as the jump where the errors are wide enough for it to mix', async () => {
    const tracks = [0, 1, 2].map((i) =>
      observe(`t${i}`, nearGeo(), { startS: 4000 * i, sigmaArcsec: 36_000, pointsS: [0, 3600] }),
    );
    const asked = { tracks, model: FLAT, partitionPrior: dirichlet(0.015, 2000) };
    const joint = await finished({ ...asked, settings: { sweeps: 1200, orbitUpdates: 1 } });
    const literal = await finished({
      ...asked,
      pseudoPriors: joint.pseudoPriors,
      settings: { sweeps: 15_000, orbitUpdates: 1, selectorUpdate: 'literal' },
    });
    expect([joint.status, literal.status]).toEqual(['converged', 'converged']);
    joint.links.forEach((link, i) => {
      expect(Math.min(link.probability, 1 - link.probability)).toBeGreaterThan(0.1);
      expect(Math.abs(literal.links[i].probability - link.probability)).toBeLessThan(0.05);
    });
  });
});

describe('six confusable tracks', () => {
  const tracks = confusableTracks();
  const asked = {
    tracks,
    model: FLAT,
    partitionPrior: { kind: 'poisson' },
    settings: { sweeps: 200 },
  } as const;

  it('get the same probabilities from both chains and from exact enumeration', async () => {
    const links = await threeWays(tracks, 20_000, 1500);
    expect(links.filter(({ exact }) => exact > 0.1 && exact < 0.9).length).toBeGreaterThanOrEqual(8);
    for (const { chain, collapsed, exact } of links) {
      expect(Math.abs(chain.probability - exact)).toBeLessThan(0.03);
      expect(Math.abs(collapsed - exact)).toBeLessThan(0.03);
    }
  });

  it("obey the analyst's decisions and the rule of one exposure, in whatever order they are given", async () => {
    const constraints = { together: [[5, 2] as const], apart: [[0, 2] as const] };
    const { links } = await finished({ ...asked, tracks: tracks.toReversed(), constraints });
    const link = (a: number, b: number) => links.find((each) => each.a === a && each.b === b);
    expect(link(5, 2)).toMatchObject({ status: 'fixed', probability: 1 });
    for (const [a, b] of [
      [2, 0],
      [5, 0],
      [5, 4],
    ])
      expect(link(a, b)).toMatchObject({ status: 'fixed', probability: 0 });
    expect(link(2, 1)!.probability).toBeGreaterThan(0.95);
    expect(link(4, 3)!.probability).toBeGreaterThan(0.95);
  });

  it('never share an orbit against the rules', () => {
    const rules = new Rules(tracks, { together: [[0, 2]], apart: [[2, 5]] });
    expect(
      [
        [0, 2, 4],
        [0, 4],
        [0, 1, 2],
        [0, 2, 5],
        [1, 5],
      ].map((group) => rules.allows(asSet(group))),
    ).toEqual([true, false, false, false, true]);
  });

  it('are refused with a reason when there are too few or too many', async () => {
    for (const given of [tracks.slice(0, 1), [...tracks, ...tracks, ...tracks]]) {
      expect(await runProductSpace({ ...asked, tracks: given })).toMatchObject({
        status: 'refused',
        reason: expect.stringContaining('2 to 12'),
      });
    }
  });
});
