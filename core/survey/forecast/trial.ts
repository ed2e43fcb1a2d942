// One task of a forecast: simulate, link and score.
import { toState } from '../../astro/elements';
import { orbitAt } from '../../astro/propagate';
import { norm, subtract } from '../../astro/vector';
import { linkTracks } from '../../inference';
import { DEFAULT_LINK_SETTINGS, type LinkResult } from '../../inference/types';
import { commonObject, scoreLinks, trueGroups, type Score } from '../score';
import { simulateSurvey } from '../simulate';
import type { MockSurvey, SurveySettings } from '../types';

/** Of a recovered object's orbit, at that orbit's epoch. */
export interface OrbitError {
  aKm: number;
  positionKm: number;
  /** Whether the stated 90% interval holds the true semi-major axis. */
  aCovered: boolean;
}

export interface TrialResult {
  tracks: number;
  telescopeS: number;
  score: Score;
  orbitErrors: OrbitError[];
  /** Limits on the search that the linker reached, in words. */
  capsHit: string[];
  converged: boolean;
}

function orbitErrors(
  survey: MockSurvey,
  result: LinkResult,
  minGapS: number,
  settings: SurveySettings,
): OrbitError[] {
  const groups = trueGroups(survey.truth);
  const trueOrbits = new Map(survey.objects.map(({ id, orbit }) => [id, orbit]));
  return result.objects.flatMap(({ tracks, orbit }) => {
    const objectId = commonObject(survey.truth, tracks) ?? '';
    const trueOrbit = trueOrbits.get(objectId);
    const times = tracks.map((track) => survey.truth[track].time);
    const revisited = tracks.length > 1 && Math.max(...times) - Math.min(...times) >= minGapS;
    if (!orbit || !trueOrbit || !revisited || groups.get(objectId)?.length !== tracks.length) return [];
    const truth = orbitAt(trueOrbit, orbit.best.epoch, settings.dynamics).elements;
    return {
      aKm: Math.abs(orbit.best.elements.aKm - truth.aKm),
      positionKm: norm(subtract(toState(orbit.best.elements).positionKm, toState(truth).positionKm)),
      aCovered: orbit.aKm.low <= truth.aKm && truth.aKm <= orbit.aKm.high,
    };
  });
}

/** Links as an analyst would: with the tracks and the pointings, and otherwise the defaults. */
export function linkSurvey(
  survey: MockSurvey,
  settings: SurveySettings,
  signal?: AbortSignal,
): Promise<LinkResult> {
  const { seed, dynamics, eop } = settings;
  const { tracks, visits } = survey;
  return linkTracks(
    { tracks, visits, eop, pseudoPriors: false, settings: { ...DEFAULT_LINK_SETTINGS, seed, dynamics } },
    { signal },
  );
}

export async function runTrial(settings: SurveySettings, signal?: AbortSignal): Promise<TrialResult> {
  const survey = simulateSurvey(settings);
  const result = await linkSurvey(survey, settings, signal);
  const gapsMin = settings.pointings ? [] : settings.cadence.revisitGapsMin;
  const minGapS = gapsMin.length > 0 ? (Math.min(...gapsMin) * 60) / 2 : 0;
  return {
    tracks: survey.tracks.length,
    telescopeS: survey.visits.reduce(
      (total, { start, end }) => total + end - start + settings.cadence.slewS,
      0,
    ),
    score: scoreLinks(survey.truth, result, minGapS),
    orbitErrors: orbitErrors(survey, result, minGapS, settings),
    capsHit: result.diagnostics.capsHit,
    converged: result.diagnostics.converged,
  };
}
