// "Check with the full chain" on a catalogue, and the case study's report.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import type { Catalog } from '../../../core/catalog/catalog';
import { latestCheck } from '../../../core/catalog/full-chain';
import { openCatalog } from '../../../core/catalog/file/open';
import type { Pair } from '../../../core/catalog/records';
import type { FullChainInput } from '../../../core/jobs/full-chain';
import type { JobRunner } from '../../../core/jobs/table';
import { caseStudyReport } from '../../../core/reports/case-study/report';
import { caseStudyTracks } from '../../../core/reports/case-study/scenes';
import { runStudy } from '../../../core/reports/case-study/study';
import { markup, table } from '../../../core/reports/html';
import { checkLink, checkOutlook } from '../../../core/workflows/checking/full-chain';
import { planCheck, type CheckPlan } from '../../../core/workflows/checking/full-chain-plan';
import { storedPseudoPriors } from '../../../core/workflows/checking/pseudo-priors';
import { importTracks } from '../../../core/workflows/store-import';
import { asFile, jobs, link, openLinks } from '../../support/catalogue';
import { FLAT, nearGeo, observe } from './scenes';

const folder = mkdtempSync(join(tmpdir(), 'streaklink-'));
afterAll(() => rmSync(folder, { recursive: true, force: true }));

async function linked(name: string, tracks: Parameters<typeof asFile>[1]) {
  const catalog = openCatalog(join(folder, `${name}.streaklink`), { create: true });
  importTracks(catalog, [asFile(name, tracks)]);
  await link(catalog, FLAT);
  return catalog;
}

describe('a check of a link', () => {
  let catalog: Catalog;
  let pair: Pair;
  const requests: FullChainInput['request'][] = [];
  const watched: JobRunner = {
    ...jobs,
    run(name, input, options) {
      requests.push((input as FullChainInput).request);
      return jobs.run(name, input, options);
    },
  };

  beforeAll(async () => {
    catalog = await linked('study', caseStudyTracks().tracks);
    const [{ a, b }] = openLinks(catalog, 'uncertain');
    pair = { a, b };
    return () => catalog.close();
  });

  it('stores nothing when it is cancelled', async () => {
    const stopper = new AbortController();
    await expect(
      checkLink(catalog, pair, {
        jobs,
        sweeps: 500,
        signal: stopper.signal,
        onProgress: () => stopper.abort(),
      }),
    ).rejects.toThrow();
    expect(checkOutlook(catalog, pair)).toEqual({
      trackNames: ['distinct-1', 'distinct-2'],
      obstacle: null,
      last: null,
    });
  });

  it('stores the chain, its verdict and the pseudo-priors, which the next check reads', async () => {
    expect(await checkLink(catalog, pair, { jobs: watched, sweeps: 1000 })).toBe('agrees');
    const { last } = checkOutlook(catalog, pair);
    expect(last).toMatchObject({ stale: false, findings: { closed: true, seed: 1 } });
    const mean = last!.traces.reduce((sum, { probability }) => sum + probability.at(-1)!, 0) / 4;
    expect(mean).toBeCloseTo(last!.findings.links[0].probability, 10);

    await checkLink(catalog, pair, { jobs: watched, sweeps: 1000 });
    expect(requests.map(({ pseudoPriors }) => pseudoPriors!.filter(Boolean).length)).toEqual([0, 2]);
    expect(latestCheck(catalog, pair)!.findings.seed).toBe(2);
  });

  it('does not use pseudo-priors of another model or other measurements', () => {
    const plan = planCheck(catalog, pair) as CheckPlan;
    expect(storedPseudoPriors(catalog, { ...plan, model: { ...plan.model, dynamics: 'perturbed' } })).toEqual(
      [null, null],
    );
    const tracks = plan.tracks.with(0, {
      ...plan.tracks[0],
      observations: plan.tracks[0].observations.slice(1),
    });
    expect(storedPseudoPriors(catalog, { ...plan, tracks }).map(Boolean)).toEqual([false, true]);
  });

  it('calls a link that never flips bounded, not converged', async () => {
    const [{ a, b }] = openLinks(catalog, 'likely');
    expect(await checkLink(catalog, { a, b }, { jobs, sweeps: 200 })).toBe('within-bound');
  });

  it('goes out of date when the collapsed answer moves, and flags one that is wrong', async () => {
    catalog.db
      .prepare('UPDATE links SET probability = probability + 0.15 WHERE a = ? AND b = ?')
      .run(pair.a, pair.b);
    expect(checkOutlook(catalog, pair).last!.stale).toBe(true);
    expect(await checkLink(catalog, pair, { jobs, sweeps: 1000 })).toBe('disagrees');
  });
});

it('a check takes the nearest twelve tracks of a longer arc', async () => {
  const catalog = await linked(
    'arc',
    Array.from({ length: 16 }, (_, i) => observe(`t${i + 10}`, nearGeo(), { startS: 600 * i })),
  );
  const { a, b } = openLinks(catalog).find(({ nameA }) => nameA === 't17')!;
  const plan = planCheck(catalog, { a, b }) as CheckPlan;
  expect(plan.tracks.map(({ id }) => id)).toEqual(Array.from({ length: 12 }, (_, i) => `t${i + 12}`));
  expect(plan.closed).toBe(false);
  catalog.close();
});

describe('reports', () => {
  it("keep users' text as text", () => {
    const { source } = table({ caption: '<i>', head: ['"a"'], rows: [[markup`<b>${'<script>&'}</b>`]] });
    expect(source).toContain('<b>&#60;script&#62;&#38;</b>');
    expect(source).not.toMatch(/<i>|"a"/);
  });

  it("hold the case study's figures in one file, and its chains agree with its Bayes factors", async () => {
    const study = await runStudy({ seed: 1, steps: 20_000 });
    for (const { lnBayesFactor, collapsed, balanced } of Object.values(study.links)) {
      expect(Math.abs(lnBayesFactor.ln - collapsed.observed!)).toBeLessThan(0.15);
      expect(Math.abs(balanced.together.probability - 0.5)).toBeLessThan(0.08);
    }
    const html = caseStudyReport(study);
    expect(html.match(/<svg/g)).toHaveLength(7);
    expect(html).toMatch(/0\.97.*0\.45/);
    expect(html).not.toMatch(/<script|src=|href=|NaN|undefined/);
  });
});
