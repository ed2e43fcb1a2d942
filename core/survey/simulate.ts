import { trajectory, type Trajectory } from '../astro/propagate';
import type { Dynamics, Orbit, State, Track, Visit } from '../astro/records';
import type { Instant } from '../astro/time';
import { Random } from '../inference/random';
import { Camera, measure, type Sighting } from './simulator/camera';
import { logNormal, poisson, shuffle } from './simulator/draws';
import { breakupCloud, builtInPopulation } from './simulator/population';
import { scheduleVisits } from './simulator/schedule';
import { VisitSieve } from './simulator/sieve';
import type { MockSurvey, OrbitingObject, SurveySettings } from './types';

interface Detection {
  sightings: Sighting[];
  objectId: string | null;
  state: State | null;
}

/** The pointings of a survey, in time order. */
export function surveyVisits(settings: Pick<SurveySettings, 'cadence' | 'pointings'>): Visit[] {
  return settings.pointings?.toSorted((a, b) => a.start - b.start) ?? scheduleVisits(settings.cadence);
}

/** The usual unmodelled acceleration for each m²/kg of Cr·A/m: some per cent of sunlight's push in a day. */
const UNMODELLED_M_S = 0.012;

/** Everything in orbit when the survey starts. */
export function surveyPopulation(settings: SurveySettings, start: Instant): OrbitingObject[] {
  const { seed, breakup, cadence } = settings;
  const made = [
    ...builtInPopulation(settings.population, start, seed),
    ...(breakup ? breakupCloud(breakup, { site: cadence.site, start, seed }) : []),
  ];
  const random = new Random(seed, 'unmodelled');
  const wandering = made.map((object) => {
    const dailyMS = logNormal(random, UNMODELLED_M_S * object.orbit.areaToMass, 0.4);
    return { ...object, orbit: { ...object.orbit, wander: { dailyMS, seed: random.below(2 ** 32) } } };
  });
  return [...(settings.objects ?? []), ...wandering];
}

/** Most objects are never near a field, and setting up an integration costs more than finding that out. */
function lazyTrajectory(orbit: Orbit, dynamics: Dynamics): Trajectory {
  let path: Trajectory | undefined;
  return (time) => (path ??= trajectory(orbit, dynamics))(time);
}

/** A mock survey and its truth. The same settings always give the same survey. */
export function simulateSurvey(settings: SurveySettings): MockSurvey {
  const { detector, dynamics } = settings;
  const visits = surveyVisits(settings);
  const survey: MockSurvey = { tracks: [], visits, truth: [], objects: [] };
  if (visits.length === 0) return survey;
  const cameras = visits.map((visit) => new Camera(visit, settings.cadence, settings.eop));
  const sieve = new VisitSieve(visits, dynamics);
  const random = new Random(settings.seed, 'detections');
  const detections = visits.map((): Detection[] => []);

  for (const object of surveyPopulation(settings, visits[0].start)) {
    const path = lazyTrajectory(object.orbit, dynamics);
    let seen = false;
    for (const visit of sieve.candidates(object.orbit, (time) => path(time).positionKm)) {
      const sightings = cameras[visit].sight(path);
      if (sightings.length === 0 || random.uniform() >= detector.detectionRate) continue;
      detections[visit].push({ sightings, objectId: object.id, state: path(sightings[0].time) });
      seen = true;
    }
    if (seen) survey.objects.push(object);
  }

  cameras.forEach((camera, visit) => {
    for (let left = poisson(random, detector.falseTracksPerVisit); left > 0; left--) {
      const sightings = camera.invent(random);
      if (sightings.length > 0) detections[visit].push({ sightings, objectId: null, state: null });
    }
    // Shuffled, or the order within a visit would give the identities away.
    const ordered = shuffle(random, detections[visit]).sort(
      (a, b) => a.sightings[0].time - b.sightings[0].time,
    );
    for (const { sightings, objectId, state } of ordered) {
      const track: Track = {
        id: `T${String(survey.tracks.length).padStart(6, '0')}`,
        site: camera.visit.site,
        aberration: 'astrometric',
        observations: sightings.map((sighting) => measure(sighting, detector.sigmaArcsec, random)),
      };
      survey.tracks.push(track);
      survey.truth.push({ trackId: track.id, time: sightings[0].time, objectId, state });
    }
  });
  return survey;
}
