// Follow-up plans put to the test in simulation. The tests run a few of these, and the benchmark many.
import { lineOfSightKm, observerAt } from '../../../core/astro/observe';
import { trajectory } from '../../../core/astro/propagate';
import { angleBetween, unit } from '../../../core/astro/vector';
import { DEG } from '../../../core/astro/constants';
import { linkTracks, sampleOrbit } from '../../../core/inference';
import { Random } from '../../../core/inference/random';
import { DEFAULT_LINK_SETTINGS, type OrbitModel } from '../../../core/inference/types';
import { oneOf } from '../../../core/survey/simulator/draws';
import { Cloud, momentAt } from '../../../core/survey/follow-up/cloud';
import { suggestObservation } from '../../../core/survey/follow-up/contest';
import { predict } from '../../../core/survey/follow-up/predict';
import { rivalGroups } from '../../../core/survey/follow-up/rivals';
import { regionDistance, towardsPoint } from '../../../core/survey/follow-up/sky-region';
import type { Opportunity, Telescope } from '../../../core/survey/follow-up/types';
import { linkSurvey } from '../../../core/survey/forecast/trial';
import { DEFAULT_SURVEY, NO_OBJECTS } from '../../../core/survey/presets';
import { visitDurationS } from '../../../core/survey/simulator/schedule';
import { commonObject } from '../../../core/survey/score';
import { simulateSurvey, surveyPopulation } from '../../../core/survey/simulate';
import type { MockSurvey, SurveySettings } from '../../../core/survey/types';

export const TELESCOPE: Telescope = {
  site: DEFAULT_SURVEY.cadence.site,
  fieldRadiusDeg: 1,
  minElevationDeg: 20,
  maxSunElevationDeg: -12,
};

/** For each group of tracks and each time ahead of its last track: where the object that made that track really was. */
export function checkPredictions(
  survey: MockSurvey,
  groups: number[][],
  model: OrbitModel,
  aheadS: number[],
) {
  const orbits = new Map(survey.objects.map(({ id, orbit }) => [id, orbit]));
  return groups.flatMap((group, seed) => {
    const last = survey.truth[Math.max(...group)];
    const orbit = orbits.get(last.objectId ?? '');
    if (!orbit) return [];
    const posterior = sampleOrbit(
      group.map((track) => survey.tracks[track]),
      model,
      { samples: 300, seed },
    );
    const cloud = posterior.status === 'ok' ? new Cloud(posterior.samples, model.dynamics) : null;
    return aheadS.map((ahead) => {
      const time = last.time + ahead;
      const prediction = cloud && predict(cloud, momentAt(TELESCOPE, time), TELESCOPE);
      const truth = unit(
        lineOfSightKm(trajectory(orbit, model.dynamics)(time), observerAt(TELESCOPE.site, time)),
      );
      return {
        aheadS: ahead,
        tracks: group.length,
        inRegion: prediction !== null && regionDistance(prediction.region)(truth) <= 1,
        statedInField: prediction?.inFieldChance ?? 0,
        inField:
          prediction !== null &&
          angleBetween(truth, towardsPoint(prediction.pointing)) <= TELESCOPE.fieldRadiusDeg * DEG,
      };
    });
  });
}

/**
 * Takes one more visit for each contested link and links the night again: once as suggested, and once at
 * a random one of the times at which the object can be seen, still with the best pointing for that time.
 */
export async function checkSuggestions(settings: SurveySettings, mostLinks: number) {
  const survey = simulateSurvey(settings);
  const result = await linkSurvey(survey, settings);
  const objects = surveyPopulation(settings, survey.visits[0].start);
  const start = survey.visits[survey.visits.length - 1].end + 600;
  const random = new Random(settings.seed, 'follow-up times');

  const probabilityAfter = async ({ time, pointing }: Opportunity, a: number, b: number) => {
    const halfS = visitDurationS(settings.cadence) / 2;
    const visit = {
      id: 'F',
      start: time - halfS,
      end: time + halfS,
      ...pointing,
      radiusDeg: TELESCOPE.fieldRadiusDeg,
      site: TELESCOPE.site,
    };
    const detector = { ...settings.detector, detectionRate: DEFAULT_SURVEY.detector.detectionRate };
    const seen = simulateSurvey({
      ...settings,
      seed: random.below(1e9),
      detector,
      population: NO_OBJECTS,
      objects,
      pointings: [visit],
    });
    const { links } = await linkTracks({
      tracks: [...survey.tracks, ...seen.tracks.map((track) => ({ ...track, id: `F${track.id}` }))],
      visits: [...survey.visits, visit],
      settings: { ...DEFAULT_LINK_SETTINGS, dynamics: settings.dynamics },
      earlier: result,
    });
    return links.find((link) => link.a === a && link.b === b)?.probability ?? 0;
  };

  // No track is used twice, so that the trials are independent.
  const used = new Set<number>();
  const outcomes = [];
  for (const { a, b, probability, adjacentProbability } of result.links) {
    if (outcomes.length === mostLinks) break;
    if (adjacentProbability < 0.2 || probability > 0.8 || used.has(a) || used.has(b)) continue;
    used.add(a).add(b);
    const rivals = rivalGroups(result.hypotheses, [a, b]).map((group) => ({
      ...group,
      tracks: group.tracks.map((track) => survey.tracks[track]),
    }));
    const best = suggestObservation({
      rivals,
      model: result.model,
      telescope: TELESCOPE,
      start,
      hours: 24,
      seed: 1,
    });
    if ('reason' in best) continue;
    const truth = Number(commonObject(survey.truth, [a, b]) !== null);
    const settles = async (opportunity: Opportunity) =>
      Math.abs((await probabilityAfter(opportunity, a, b)) - truth) <= 0.05;
    outcomes.push({
      stated: best.settleChance,
      suggested: await settles(best),
      random: await settles(oneOf(random, best.opportunities)),
    });
  }
  return outcomes;
}
