// The evidence of one track: by Laplace under the narrow shapes, by quadrature under the widest one,
// and as clutter.
import { GEO_RADIUS_KM, MU_KM3_S2, TWO_PI } from '../../../astro/constants';
import { dot } from '../../../astro/vector';
import { newVector } from '../../matrix';
import { WIDEST } from '../../prior/families';
import type { Prior } from '../../prior/prior';
import { rangeAtRadiusKm, skyDensities } from '../../prior/sky-density';
import { overAdmissibleRegion, SURVEY_LATTICE } from '../finding/admissible';
import { ridgeOrbits } from '../finding/ridge';
import { isStraight, lnAttributableVolume, lnClutterEvidence } from './clutter';
import type { Outcome } from './fit';
import type { GroupFitter } from './group-fit';
import type { Attributable, PreparedTrack } from '../track/prepare';
import { chartJacobian, LN_RANGE, RANGE_RATE, RangeChart } from '../sampling/range-chart';
import { unpackRecord, type FitRecord, type RecordParts, type Start } from './record';

/** The orbit through the track that neither rises nor falls at this radius; and its speed over circular. */
function levelOrbit(track: Attributable, radiusKm: number): { x: Float64Array | null; excess: number } {
  const { direction, rateRadS, siteKm, siteKmS } = track;
  const chart = new RangeChart(track);
  const rangeKm = rangeAtRadiusKm(track, radiusKm);
  const outward = dot(siteKm, siteKmS) + rangeKm * (dot(direction, siteKmS) + dot(siteKm, rateRadS));
  const rangeRate = -outward / (dot(siteKm, direction) + rangeKm);
  const y = Float64Array.of(0, 0, chart.rateE, chart.rateN, 0, Math.log(rangeKm), 0);
  y[RANGE_RATE] = rangeRate;
  const speed = Math.hypot(
    ...siteKmS.map((site, i) => site + rangeKm * rateRadS[i] + rangeRate * direction[i]),
  );
  const x = newVector();
  return { x: chart.toElements(y, x) ? x : null, excess: speed / Math.sqrt(MU_KM3_S2 / radiusKm) };
}

/** The level orbit at the geostationary radius, if it is bound. */
export function geostationaryStart(track: Attributable): Start | null {
  const { x } = levelOrbit(track, GEO_RADIUS_KM);
  return x && { shape: WIDEST, epoch: track.time, x };
}

/** Starts near GEO and on a circular orbit, for those of the prior's shapes that take them. */
function roundStarts(track: PreparedTrack, fitter: GroupFitter): Start[] {
  let radiusKm = GEO_RADIUS_KM;
  let level = levelOrbit(track, radiusKm);
  const atGeo = level.excess < 1.25 ? level.x : null;
  for (let i = 0; i < 4 && Math.abs(level.excess - 1) > 0.01; i++) {
    radiusKm = Math.min(3 * GEO_RADIUS_KM, Math.max(8000, radiusKm * level.excess ** (-2 / 3)));
    level = levelOrbit(track, radiusKm);
  }
  const { shapes, children, flat } = fitter.prior;
  return (flat ? [WIDEST] : children[WIDEST]).flatMap((shape) => {
    const x = shapes[shape].broad ? level.x : (atGeo ?? level.x);
    return x && Math.abs(x[0] - shapes[shape].nu) < 1.5 ? [{ shape, epoch: track.time, x }] : [];
  });
}

/** The likeliest lattice point of each quarter of the admissible region. */
function curvedStarts(track: PreparedTrack): Start[] {
  const best = new Map<number, { x: Float64Array; weight: number }>();
  overAdmissibleRegion(track, SURVEY_LATTICE, (x, y) => {
    const quarter = (y[RANGE_RATE] > 0 ? 1 : 0) + (x[0] > 1.5 ? 2 : 0);
    const weight = chartJacobian(x, y[LN_RANGE]) / (0.05 + x[1] ** 2 + x[2] ** 2);
    if (weight > (best.get(quarter)?.weight ?? 0)) best.set(quarter, { x: x.slice(), weight });
  });
  return [...best.values()].map(({ x }) => ({ shape: WIDEST, epoch: track.time, x }));
}

function quadrature(track: PreparedTrack, prior: Prior): Pick<RecordParts, 'lnScale' | 'evidences'> {
  const evidences = new Float64Array(prior.counts.length);
  overAdmissibleRegion(track, SURVEY_LATTICE, (x, y, area) => {
    prior.intensity(WIDEST, x, evidences, area * chartJacobian(x, y[LN_RANGE]));
  });
  return { lnScale: lnAttributableVolume(track), evidences };
}

/** A lone point tells only where on the sky its object was. It has evidences, but no modes. */
function weighLonePoint(track: PreparedTrack, fitter: GroupFitter): void {
  const { prior } = fitter;
  fitter.fit([track], []);
  skyDensities(prior, track).forEach((density, j) => {
    if (j !== prior.clutter || !prior.flat)
      fitter.add(j, track.lnPeak + Math.log(TWO_PI * track.variance), density);
  });
}

/**
 * Leaves the track's evidences and modes in `fitter`. Its `known` record saves the quadrature. Under
 * the flat prior nothing is clutter.
 */
export function fitSingle(track: PreparedTrack, fitter: GroupFitter, known?: FitRecord): Outcome {
  const { prior } = fitter;
  if (track.lone) {
    weighLonePoint(track, fitter);
    return 'converged';
  }
  const starts = roundStarts(track, fitter);
  let outcome: Outcome;
  if (isStraight(track)) {
    outcome = fitter.fit([track], starts, prior.flat ? -1 : WIDEST);
    if (prior.flat) fitter.evidences.fill(0);
    const { lnScale, evidences } = known ? unpackRecord(known, prior) : quadrature(track, prior);
    for (const j of prior.members[WIDEST]) fitter.add(j, lnScale, evidences[j]);
    if (fitter.lnWeight > -Infinity) outcome = 'converged';
    else if (outcome === 'converged') outcome = 'no-fit';
  } else {
    outcome = fitter.fit([track], [...starts, ...curvedStarts(track)]);
    // Those starts ignore the curvature, and may be too far from a sharp ridge.
    if (outcome !== 'converged') {
      const ridge = ridgeOrbits(track, prior).slice(0, 3);
      if (ridge.length > 0)
        outcome = fitter.fit(
          [track],
          ridge.map((x) => ({ shape: WIDEST, epoch: track.time, x })),
        );
    }
  }
  if (!prior.flat) fitter.add(prior.clutter, lnClutterEvidence(track), 1);
  return outcome;
}
