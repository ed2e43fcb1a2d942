import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { writeCsv } from '../../../core/formats/csv-writer';
import { Random } from '../../../core/inference/random';
import { DEFAULT_SURVEY } from '../../../core/survey/presets';
import { scoreLinks, trueGroups } from '../../../core/survey/score';
import { simulateSurvey } from '../../../core/survey/simulate';
import { writeTruthCsv } from '../../../core/survey/simulator/truth-csv';
import { hasShared, sharedPath } from '../../support/shared';

const truth = [
  { objectId: 'A', time: 0 },
  { objectId: 'A', time: 40 },
  { objectId: 'A', time: 2400 },
  { objectId: 'B', time: 0 },
  { objectId: 'B', time: 86400 },
  { objectId: null, time: 0 },
  { objectId: null, time: 2400 },
];
const claims = {
  links: [
    { a: 0, b: 1, probability: 1 },
    { a: 0, b: 2, probability: 0.4 },
    { a: 3, b: 4, probability: 0.8 },
    { a: 5, b: 6, probability: 0.995 },
  ],
  objects: [[0, 1], [2], [3, 4], [5, 6]].map((tracks) => ({ tracks })),
};

test('a small case worked by hand, in which two false tracks are not one object', () => {
  const score = scoreLinks(truth, claims);
  expect(score.all).toEqual({ truePairs: 4, claimed: 3, claimedRight: 2, precision: 2 / 3, recall: 0.5 });
  expect(score.acrossNights.recall).toBe(1);
  expect(score.sameNight.recall).toBeNull();
  expect(score.brier).toBeCloseTo((0.6 ** 2 + 1 + 0.2 ** 2 + 0.995 ** 2) / 4, 12);
  expect(score.calibrationError).toBeCloseTo((0.6 + 0.2) / 2, 12);
  expect(score).toMatchObject({
    wrongAt99: 1,
    objectsLinkable: 2,
    objectsFound: 3,
    objectsPure: 2,
    objectsRecovered: 1,
  });
});

test('a smallest gap leaves out the pair from overlapping fields', () => {
  const score = scoreLinks(truth, claims, 1200);
  expect(score.all).toMatchObject({ truePairs: 3, claimed: 2, claimedRight: 1 });
  expect(score.objectsFound).toBe(2);
});

test.skipIf(!hasShared)('it agrees with the outside scorer on a sloppy result', () => {
  const cadence = { ...DEFAULT_SURVEY.cadence, nights: 2, blocksPerNight: 4 };
  const survey = simulateSurvey({ ...DEFAULT_SURVEY, cadence });
  const random = new Random(1);
  const groups = [...trueGroups(survey.truth).values()];
  const objects = groups.flatMap((group, i) => {
    if (i % 5 === 0) return [[...group, ...(groups[i + 1] ?? [])]];
    return i % 5 === 1 ? [] : i % 5 === 2 ? [group.slice(0, 2), group.slice(2)] : [group];
  });
  const links = objects.flatMap((group) =>
    group.flatMap((b, i) => group.slice(0, i).map((a) => ({ a, b, probability: random.uniform() ** 0.3 }))),
  );
  const folder = mkdtempSync(join(tmpdir(), 'streaklink-score-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const name = (track: number) => survey.tracks[track].id;
  writeFileSync(join(folder, 'truth.csv'), writeTruthCsv(survey));
  writeFileSync(
    join(folder, 'links.csv'),
    writeCsv(
      ['track_a', 'track_b', 'probability'],
      links.map(({ a, b, probability }) => [name(a), name(b), probability]),
    ),
  );
  writeFileSync(
    join(folder, 'objects.csv'),
    writeCsv(
      ['track_id', 'object_id'],
      objects.flatMap((group, i) => group.map((track) => [name(track), i])),
    ),
  );
  const tool = [sharedPath('tools', 'score'), join(folder, 'truth.csv'), folder, '--json'];
  const theirs = JSON.parse(execFileSync(process.execPath, tool, { encoding: 'utf8' }));

  const ours = scoreLinks(survey.truth, { links, objects: objects.map((tracks) => ({ tracks })) });
  const spans = {
    all: ours.all,
    within_90_min: ours.within90Min,
    same_night: ours.sameNight,
    across_nights: ours.acrossNights,
  };
  for (const [span, { truePairs, precision, recall }] of Object.entries(spans)) {
    expect(truePairs).toBe(theirs.pairs[span].true_pairs);
    expect(precision).toBeCloseTo(theirs.pairs[span].precision, 3);
    expect(recall).toBeCloseTo(theirs.pairs[span].recall, 3);
  }
  expect(ours.brier).toBeCloseTo(theirs.brier_per_true_pair, 3);
  expect(ours.calibrationError).toBeCloseTo(theirs.calibration_error, 3);
  expect(ours.wrongAt99).toBe(theirs.wrong_at_99);
  expect(ours.objectsPure / ours.objectsFound).toBeCloseTo(theirs.purity, 3);
  expect(ours.objectsRecovered / ours.objectsLinkable).toBeCloseTo(theirs.recovered_whole, 3);
});
