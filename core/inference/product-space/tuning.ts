// Tunes a group's proposal before the chain uses it. The result depends on the group and the seed alone,
// never on the chain's path, so it can be made when first needed without biasing the chain.
import { sum } from '../numeric';
import type { Random } from '../random';
import { fitOrbit, type Fit } from './fit';
import type { Likelihood, OrbitVector } from './likelihood';
import { Mixture, type Component } from './mixture';
import { PaperProposal } from './paper-proposal';
import { Patch } from './patch';
import type { Guide, Prior } from './prior';
import { lnDeterminant } from './triangular';

export interface Tuned {
  mixture: Mixture;
  paper: PaperProposal;
  /** The most probable orbit that was met, which lies within the prior. */
  best: OrbitVector;
}

interface Peak {
  guide: Guide;
  fit: Fit;
  /** Roughly how much of the posterior lies here, as a logarithm. It only shares out the components. */
  lnMass: number;
}

interface Trial {
  orbit: OrbitVector;
  lnPosterior: number;
  lnWeight: number;
  /** Each component's share of the proposal density here. */
  shares: Float64Array;
}

/** Peaks lighter than the heaviest by more than this, as a logarithm, get no component. */
const LN_MASS_WINDOW = 11;
const MOST_PEAKS = 24;
const MOST_PER_PATCH = 350;
const MOST_ROUNDS = 5;
const MOST_TRIALS = 2500;
const ADDED_PER_ROUND = 8;
/** Tuning ends when importance sampling from the mixture would be this efficient. */
const GOOD_EFFICIENCY = 0.45;

/** Null if no orbit within the prior was found. */
export function tuneProposal(
  group: { likelihood: Likelihood; prior: Prior; modes: Fit[] },
  random: Random,
): Tuned | null {
  const { likelihood, prior } = group;
  const peaks = findPeaks(likelihood, prior, group.modes);
  const patches = new Map<Component['chart'], Patch>();
  const total = sum(peaks.map(({ lnMass }) => Math.exp(lnMass - peaks[0].lnMass)));
  const parts = peaks.flatMap(({ guide, fit, lnMass }) => {
    const patch = Patch.around(likelihood, fit, guide, random);
    if (!patch) return [];
    patches.set(patch.chart, patch);
    const share = Math.exp(lnMass - peaks[0].lnMass) / total;
    const cover = patch.cover(Math.ceil(MOST_PER_PATCH * share ** 0.7), random);
    return cover.map(({ component, weight }) => ({ component, weight: weight * share ** 0.7 }));
  });
  if (parts.length === 0) return null;

  let mixture = new Mixture(parts);
  let best: Trial | null = null;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const count = Math.min(MOST_TRIALS, 200 + 15 * mixture.components.length);
    const trials = drawTrials(
      mixture,
      count,
      (orbit) => prior.lnDensity(orbit) + likelihood.lnValue(orbit),
      random,
    );
    if (trials.length === 0) break;
    for (const trial of trials) if (!best || trial.lnPosterior > best.lnPosterior) best = trial;
    const relative = trials.map(({ lnWeight }) => Math.exp(lnWeight - trials[0].lnWeight));
    const mass = sum(relative);
    const weights = relative.map((weight) => weight / mass);
    const efficiency = 1 / (count * sum(weights.map((weight) => weight * weight)));

    // Half of each old weight is kept, so that a noisy round starves no component.
    const next = mixture.components.map((component, i) => ({ component, weight: 0.5 * mixture.weights[i] }));
    trials.forEach(({ shares }, t) => {
      for (let i = 0; i < shares.length; i++) next[i].weight += weights[t] * shares[i];
    });
    // The heaviest draws mark the places that the mixture covers worst.
    for (let t = 0; t < Math.min(ADDED_PER_ROUND, trials.length) && weights[t] * count > 5; t++) {
      const { shares, orbit } = trials[t];
      const nearest = mixture.components[shares.indexOf(Math.max(...shares))];
      const component = patches.get(nearest.chart)?.componentNear(orbit);
      if (component) next.push({ component, weight: Math.min(weights[t], 0.1) });
    }
    mixture = new Mixture(next);
    if (efficiency > GOOD_EFFICIENCY) break;
  }
  return best && { mixture, paper: new PaperProposal(likelihood, best.orbit), best: best.orbit };
}

/** Each mode under each part of the prior, heaviest first. Anchors the likelihood on the heaviest. */
function findPeaks(likelihood: Likelihood, prior: Prior, modes: Fit[]): Peak[] {
  const isSame = (a: Peak, b: Peak): boolean =>
    a.guide === b.guide &&
    likelihood.sameRevolution(a.fit.orbit[0], b.fit.orbit[0]) &&
    a.guide.sharpness.every((sharpness, j) => Math.abs(a.fit.orbit[j] - b.fit.orbit[j]) * sharpness < 0.3);
  const weigh = (starts: { guide: Guide; orbit: OrbitVector }[]): Peak[] => {
    const peaks = starts.flatMap(({ guide, orbit }) => {
      const fit = fitOrbit(likelihood, orbit, guide);
      if (!fit) return [];
      return [
        { guide, fit, lnMass: guide.lnHeight(fit.orbit) - fit.cost / 2 - lnDeterminant(fit.precision) },
      ];
    });
    peaks.sort((a, b) => b.lnMass - a.lnMass);
    return peaks
      .filter(({ lnMass }) => lnMass > peaks[0].lnMass - LN_MASS_WINDOW)
      .filter((peak, i) => !peaks.slice(0, i).some((heavier) => isSame(peak, heavier)))
      .slice(0, MOST_PEAKS);
  };
  const peaks = weigh(modes.flatMap(({ orbit }) => prior.guides.map((guide) => ({ guide, orbit }))));
  if (!likelihood.perturbed) return peaks;
  for (const { fit } of peaks.toReversed()) likelihood.anchorAt(fit.orbit);
  return weigh(peaks.map(({ guide, fit }) => ({ guide, orbit: fit.orbit })));
}

/** The draws that have any posterior density, heaviest first. */
function drawTrials(
  mixture: Mixture,
  count: number,
  target: (orbit: OrbitVector) => number,
  random: Random,
): Trial[] {
  const trials: Trial[] = [];
  for (let i = 0; i < count; i++) {
    const orbit = mixture.draw(random);
    const lnPosterior = orbit ? target(orbit) : -Infinity;
    if (!orbit || !(lnPosterior > -Infinity)) continue;
    const shares = new Float64Array(mixture.components.length);
    const density = mixture.density(orbit, shares);
    if (!(density > 0)) continue;
    for (let j = 0; j < shares.length; j++) shares[j] /= density;
    trials.push({ orbit, lnPosterior, lnWeight: lnPosterior - Math.log(density), shares });
  }
  return trials.sort((a, b) => b.lnWeight - a.lnWeight);
}
