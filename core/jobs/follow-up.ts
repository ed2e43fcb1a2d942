// Follow-up planning as jobs.
import { formatIso } from '../astro/time';
import { sampleOrbit } from '../inference';
import { Cloud, momentAt, momentsFrom } from '../survey/follow-up/cloud';
import { predict, visibility } from '../survey/follow-up/predict';
import { listTargets, type TargetList, type TargetRequest } from '../survey/follow-up/targets';
import type { NoPlan, Outlook, OutlookRequest } from '../survey/follow-up/types';
import type { JobContext } from './types';

export { suggestObservation } from '../survey/follow-up/contest';

const SAMPLES = 500;
const STEP_MIN = 10;

export function outlook(request: OutlookRequest): Outlook | NoPlan {
  const { tracks, near, model, telescope, time, hours, seed } = request;
  const posterior = sampleOrbit(tracks, model, { samples: SAMPLES, seed, near });
  if (posterior.status !== 'ok') return { reason: posterior.reason };
  const cloud = new Cloud(posterior.samples, model.dynamics);
  const prediction = predict(cloud, momentAt(telescope, time, model.eop), telescope, request.pointing);
  if (!prediction) return { reason: `None of its possible orbits lasts until ${formatIso(time, 0)}.` };
  const moments = momentsFrom(
    telescope,
    { start: request.start ?? time, hours, stepMin: STEP_MIN },
    model.eop,
  );
  return { prediction, visibility: visibility(cloud, moments, telescope) };
}

export function targets(request: TargetRequest, context: JobContext): TargetList {
  let reported = 0;
  return listTargets(request, (fraction) => {
    if (fraction < reported + 0.01) return;
    reported = fraction;
    context.onProgress({ stage: 'Ranking objects', fraction });
  });
}
