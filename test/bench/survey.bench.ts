// The simulator, the default mock night and follow-up planning, against their targets.
import { DEFAULT_LINK_SETTINGS } from '../../core/inference/types';
import { linkTracks } from '../../core/inference';
import { linkSurvey } from '../../core/survey/forecast/trial';
import { DEFAULT_SURVEY } from '../../core/survey/presets';
import { SCENES, sampleNight } from '../../core/survey/scenes';
import { scoreLinks } from '../../core/survey/score';
import { simulateSurvey } from '../../core/survey/simulate';
import { sum } from '../../core/survey/statistics';
import { hasShared } from '../support/shared';
import { checkPredictions, checkSuggestions } from '../unit/survey/follow-up-trials';
import { crowdedNightResidualsArcsec, rms } from '../unit/survey/reference-night';
import type { Bench } from './harness';

/** Of the ordinary reference night: 1,616 tracks in 756 visits. */
const KEPLER_NIGHT = { tracks: 1616, tracksPerVisit: 1616 / 756 };
const PREDICTED_OBJECTS = 600;
const CONTESTED = { nights: 8, linksEach: 10 };

async function timed<T>(work: () => T | Promise<T>) {
  const before = process.cpuUsage();
  const value = await work();
  const { user, system } = process.cpuUsage(before);
  return { value, cpuS: (user + system) / 1e6 };
}

function within(bench: Bench, name: string, value: number, [low, high]: [number, number], unit = '') {
  bench.report({
    name,
    measured: `${value.toFixed(3)}${unit}`,
    target: `${low} to ${high}${unit}`,
    met: value >= low && value <= high,
  });
}

async function simulator(bench: Bench) {
  const name = 'crowded-night reproduced from its true states, rms';
  if (hasShared)
    within(bench, name, rms((await crowdedNightResidualsArcsec()).residualsArcsec), [0.79, 0.81], '″');
  else bench.skip(name, 'no reference data');
  const deep = await timed(() => simulateSurvey(SCENES['deep-night']).tracks.length);
  bench.report({
    name: 'simulating deep-night',
    measured: `${deep.value} tracks in ${deep.cpuS.toFixed(1)} CPU s`,
  });

  const { tracks, visits } = sampleNight();
  const sample = await timed(() => linkTracks({ tracks, visits, settings: DEFAULT_LINK_SETTINGS }));
  bench.report({
    name: 'linking the sample night',
    measured: `${tracks.length} tracks in ${sample.cpuS.toFixed(1)} CPU s`,
  });
  const ambiguous = sample.value.links.filter(
    (link) => link.adjacentProbability > 0.1 && link.probability < 0.9,
  );
  bench.atLeast('sample night, links from 0.1 to 0.9', ambiguous.length, 12);
}

async function defaultNight(bench: Bench) {
  const survey = simulateSurvey(DEFAULT_SURVEY);
  const result = await linkSurvey(survey, DEFAULT_SURVEY);
  const { all } = scoreLinks(survey.truth, result);
  bench.atLeast('default mock night, tracks', survey.tracks.length, KEPLER_NIGHT.tracks);
  bench.atLeast(
    'default mock night, tracks a visit',
    survey.tracks.length / survey.visits.length,
    Number(KEPLER_NIGHT.tracksPerVisit.toFixed(2)),
  );
  bench.atLeast(
    'default mock night, false tracks',
    survey.truth.filter(({ objectId }) => objectId === null).length,
    1,
  );
  bench.atLeast('default mock night, precision', all.precision ?? 0, 0.98);
  bench.atLeast('default mock night, recall', all.recall ?? 0, 0.95);

  // The objects as the linker reports them, lone tracks and wrong links included, evenly through the night.
  const stride = result.objects.length / PREDICTED_OBJECTS;
  const groups = Array.from(
    { length: PREDICTED_OBJECTS },
    (_, i) => result.objects[Math.floor(i * stride)].tracks,
  );
  const spans = { 'an hour': 3600, 'a day': 86400 };
  const checks = checkPredictions(survey, groups, result.model, Object.values(spans));
  for (const [span, aheadS] of Object.entries(spans)) {
    const some = checks.filter((check) => check.aheadS === aheadS);
    const mean = (key: 'inRegion' | 'inField' | 'statedInField') =>
      sum(some, (check) => Number(check[key])) / some.length;
    within(
      bench,
      `90% region holds the truth ${span} ahead (${some.length} objects)`,
      mean('inRegion'),
      [0.85, 0.95],
    );
    bench.report({
      name: `field of radius 1° holds it ${span} ahead`,
      measured: `${mean('inField').toFixed(3)}, stated ${mean('statedInField').toFixed(3)}`,
    });
  }
}

async function contestedLinks(bench: Bench) {
  const cadence = { ...SCENES.sample.cadence, blockColumns: 3, blockRows: 3, revisitGapsMin: [60] };
  const outcomes = [];
  for (let seed = 1; seed <= CONTESTED.nights; seed++) {
    outcomes.push(...(await checkSuggestions({ ...SCENES.sample, cadence, seed }, CONTESTED.linksEach)));
  }
  const [suggested, random, stated] = (['suggested', 'random', 'stated'] as const).map((key) =>
    sum(outcomes, (outcome) => Number(outcome[key])),
  );
  bench.report({
    name: `contested links settled, of ${outcomes.length}`,
    measured: `${suggested} as suggested (${stated.toFixed(0)} stated), ${random} at a random observable time`,
    target: 'more as suggested',
    met: suggested > random,
  });
}

export default async function (bench: Bench) {
  await simulator(bench);
  await defaultNight(bench);
  await contestedLinks(bench);
}
