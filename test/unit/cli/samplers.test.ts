// The samplers' options on the built command line.
import { beforeAll, expect, it } from 'vitest';
import { openCatalog } from '../../../core/catalog/file/open';
import { warningsOn } from '../../../core/cli/actions/chain-words';
import { writeSitesCsv, writeTracksCsv } from '../../../core/formats/index';
import { paperVisits, SITE } from '../../../core/reports/case-study/scenes';
import { workspace } from '../../support/workspace';

const { path, run, write } = workspace();
const streaklink = (words: string) => run(...words.split(' '));
const FILES = 'tracks.csv --sites sites.csv --dynamics two-body --orbit-prior flat';

beforeAll(() => {
  write('tracks.csv', writeTracksCsv(Object.values(paperVisits(1))));
  write('sites.csv', writeSitesCsv([SITE]));
});

it("compare prints the chain's answer, says when it is only a bound, and keeps pseudo-priors in a catalogue", () => {
  expect(streaklink(`link ${FILES} --jobs 1 --catalog c.streaklink --out linked`).status).toBe(0);
  const compare = (names: string) =>
    streaklink(
      `compare --catalog c.streaklink --tracks ${names} --sampler product-space --sweeps 500 --json`,
    );

  const open = JSON.parse(compare('visit-1,distinct-2').stdout);
  expect(open).toMatchObject({ converged: true, estimate: 'converged', prior_odds: 5e-5 });
  expect(Math.abs(open.probability - 1 / (1 + 20_000 * Math.exp(-open.ln_bayes_factor)))).toBeLessThan(0.03);

  const sure = compare('visit-1,same-2');
  expect(JSON.parse(sure.stdout)).toMatchObject({
    converged: false,
    estimate: 'bound',
    probability: 1,
    flips: 0,
  });
  expect(sure.stderr).toContain('a bound on the probability');

  const catalog = openCatalog(path('c.streaklink'));
  expect(catalog.count('SELECT count(*) FROM ranged_pseudo_priors')).toBe(3);
  catalog.close();
});

it('orbit writes as many ranged samples as were asked for, and reports how the chains did', () => {
  const { stdout, stderr } = streaklink(`orbit ${FILES} --tracks visit-1 --sampler ranging --samples 7`);
  expect(stdout.trim().split('\n')).toHaveLength(8);
  expect(stderr).toMatch(/accepted, [\d.]+ steps for each independent sample/);
});

it('an option that would have no effect is refused', () => {
  const { status, stderr } = streaklink(`compare ${FILES} --tracks visit-1,same-2 --alpha 2`);
  expect([status, stderr]).toEqual([2, expect.stringContaining('--alpha needs --sampler product-space')]);
});

it('warns where every link converged but the joining of all the tracks, which it prints, did not', () => {
  const chain = { links: Array(3).fill({ status: 'converged' }), settings: { selectorUpdate: 'joint' } };
  expect(warningsOn({ ...chain, together: { status: 'converged' } })).toEqual([]);
  expect(warningsOn({ ...chain, together: { status: 'bound' } })).toEqual([
    expect.stringContaining('hardly flipped for all the tracks together'),
  ]);
});
