// The observation that best tells a link from its rivals. Each explanation predicts a track (a place and a
// rate); a track settles the link if the explanations on one side predict it far better than those on the other.
import { CholeskyDecomposition, inverse, Matrix } from 'ml-matrix';
import { DEG, TWO_PI } from '../../astro/constants';
import type { Track } from '../../astro/records';
import type { Instant } from '../../astro/time';
import { angleBetween, dot, skyAxes, toRaDec } from '../../astro/vector';
import { sampleOrbit } from '../../inference';
import type { OrbitModel } from '../../inference/types';
import { sum } from '../statistics';
import { Cloud, elevationDegAt, momentAt, momentsFrom, type Glimpse, type Moment } from './cloud';
import { bestField, type Mark } from './pointing';
import { meanDirection, projectionAbout, towardsPoint } from './sky-region';
import type { NoPlan, Opportunity, Rival, Suggestion, Telescope } from './types';

const SAMPLES = 160;
const STEP_MIN = 10;
const SETTLING_ODDS = 19;
/**
 * Unrelated tracks, for each deg² of sky and (″/s)² of rate: about one a square degree, as in a deep survey
 * of the belt, with rates spread by 1″/s along it and 3″/s across. It keeps a vague prediction from counting as proof.
 */
const UNRELATED_DENSITY = 1 / (TWO_PI * 1 * 3);

/** A Gaussian in place (deg) and rate (″/s) fitted to a cloud, and widened by the new track's own errors. */
function trackDensity(glimpses: Glimpse[], errors: number[]): (glimpse: Glimpse) => number {
  if (glimpses.length < 2) return () => 0;
  const centre = meanDirection(glimpses.map((glimpse) => glimpse.towards));
  const project = projectionAbout(centre);
  const { east, north } = skyAxes(centre);
  const features = ({ towards, motionArcsecS }: Glimpse): number[] => [
    ...project(towards),
    dot(motionArcsecS, east),
    dot(motionArcsecS, north),
  ];
  const table = new Matrix(glimpses.map(features));
  const mean = table.mean('column');
  const covariance = table
    .subRowVector(mean)
    .gram()
    .div(glimpses.length)
    .add(Matrix.diag(errors.map((error) => error ** 2)));
  const root = new CholeskyDecomposition(covariance).lowerTriangularMatrix;
  const whiten = inverse(root).to2DArray();
  const peak = root.diag().reduce((density, width) => density / width, 1 / TWO_PI ** 2);
  return (glimpse) => {
    const x = features(glimpse);
    const chi2 = sum(whiten, (row) => row.reduce((total, w, i) => total + w * (x[i] - mean[i]), 0) ** 2);
    return peak * Math.exp(-chi2 / 2);
  };
}

/** The follow-up track is taken to be measured like this one. */
function trackErrors({ observations }: Track): number[] {
  const sigmaArcsec = Math.max(observations[0].sigmaRaArcsec, observations[0].sigmaDecArcsec);
  const durationS = Math.max(1, observations[observations.length - 1].time - observations[0].time);
  const rateArcsecS = (Math.SQRT2 * sigmaArcsec) / durationS;
  return [sigmaArcsec / 3600, sigmaArcsec / 3600, rateArcsecS, rateArcsecS];
}

type Contender = Rival & { cloud: Cloud };

function opportunityAt(moment: Moment, contenders: Contender[], telescope: Telescope): Opportunity | null {
  const errors = trackErrors(contenders[0].tracks[0]);
  const seen = contenders.map((contender) => {
    const glimpses = contender.cloud.at(moment);
    return { ...contender, glimpses, density: trackDensity(glimpses, errors) };
  });
  const linkedShare = Math.min(
    1,
    sum(seen, (rival) => (rival.linked ? rival.probability : 0)),
  );
  const support = (linked: boolean, glimpse: Glimpse): number =>
    (linked ? linkedShare : 1 - linkedShare) * UNRELATED_DENSITY +
    sum(seen, (rival) => (rival.linked === linked ? rival.probability * rival.density(glimpse) : 0));
  const marks = seen.flatMap(({ glimpses, linked, probability, cloud }): Mark[] =>
    glimpses
      .filter((glimpse) => glimpse.observable)
      .map((glimpse) => {
        const settles = support(linked, glimpse) >= SETTLING_ODDS * support(!linked, glimpse);
        // Without the link there are two objects, one for each track, and their groups add up to twice its chance.
        const weight = probability / cloud.size / (linked ? 1 : 2);
        // A sighting that would not settle it still helps, and decides the pointing where none would.
        return { towards: glimpse.towards, weight: weight * (settles ? 1 : 1e-3) };
      }),
  );
  const field = bestField(marks, telescope.fieldRadiusDeg);
  return (
    field && { time: moment.time, pointing: toRaDec(field.centre), settleChance: Math.min(1, field.weight) }
  );
}

export interface ContestRequest {
  /** The likeliest of each side first. */
  rivals: Rival[];
  model: OrbitModel;
  telescope: Telescope;
  start: Instant;
  hours: number;
  seed: number;
}

export function suggestObservation(request: ContestRequest): Suggestion | NoPlan {
  const { model, telescope, start, hours, seed } = request;
  const contenders = request.rivals.flatMap((rival): Contender[] => {
    const posterior = sampleOrbit(rival.tracks, model, { samples: SAMPLES, seed });
    return posterior.status === 'ok'
      ? [{ ...rival, cloud: new Cloud(posterior.samples, model.dynamics) }]
      : [];
  });
  const [linked, apart] = [true, false].map((side) => contenders.find((rival) => rival.linked === side));
  if (!linked) return { reason: 'No likely orbit joins these tracks, so there is nothing to settle.' };
  if (!apart)
    return { reason: 'No other explanation of these tracks is left, so there is nothing to settle.' };

  const opportunities = momentsFrom(telescope, { start, hours, stepMin: STEP_MIN }, model.eop)
    .filter((moment) => moment.dark)
    .flatMap((moment) => opportunityAt(moment, contenders, telescope) ?? []);
  if (opportunities.length === 0) {
    return {
      reason: `From ${telescope.site.code} the object is not up and sunlit in a dark sky within ${hours} hours. Try another site or time.`,
    };
  }
  const best = opportunities.reduce((so, next) => (next.settleChance > so.settleChance ? next : so));
  const moment = momentAt(telescope, best.time, model.eop);
  const directions = (rival: Contender): Glimpse['towards'][] =>
    rival.cloud.at(moment).map((glimpse) => glimpse.towards);
  return {
    ...best,
    elevationDeg: elevationDegAt(moment, towardsPoint(best.pointing)),
    separationDeg: angleBetween(meanDirection(directions(linked)), meanDirection(directions(apart))) / DEG,
    rivals: contenders.map((rival) => ({
      trackNames: rival.tracks.map((track) => track.id),
      probability: rival.probability,
      linked: rival.linked,
      cloud: directions(rival).map(toRaDec),
    })),
    opportunities,
  };
}
