// Where one object will be, when it can be seen, and how likely a field is to catch it.
import { toHorizontal } from '../../astro/sites';
import { dot, skyAxes, toRaDec } from '../../astro/vector';
import { median } from '../statistics';
import { spansWhere } from './spans';
import { elevationDegAt, type Cloud, type Glimpse, type Moment } from './cloud';
import { bestField, fieldAt, type Mark } from './pointing';
import { regionOf, towardsPoint } from './sky-region';
import type { Prediction, SkyPoint, Telescope, Visibility, VisibilityStep } from './types';

const marksOf = (glimpses: Glimpse[]): Mark[] => glimpses.map(({ towards }) => ({ towards, weight: 1 }));
const observableMarks = (glimpses: Glimpse[]): Mark[] =>
  marksOf(glimpses.filter((glimpse) => glimpse.observable));

function shareOf(cloud: Cloud, glimpses: Glimpse[], quality: 'up' | 'sunlit' | 'observable'): number {
  return glimpses.filter((glimpse) => glimpse[quality]).length / cloud.size;
}

/** With the best pointing. */
export function catchChance(cloud: Cloud, glimpses: Glimpse[], telescope: Telescope): number {
  return (bestField(observableMarks(glimpses), telescope.fieldRadiusDeg)?.weight ?? 0) / cloud.size;
}

/** Without a `pointing`, the best one is found. Null if no sample's orbit lasts until then. */
export function predict(
  cloud: Cloud,
  moment: Moment,
  telescope: Telescope,
  pointing?: SkyPoint,
): Prediction | null {
  const { site, fieldRadiusDeg } = telescope;
  const glimpses = cloud.at(moment);
  const all = marksOf(glimpses);
  const observable = observableMarks(glimpses);
  const best = bestField(observable.length > 0 ? observable : all, fieldRadiusDeg);
  if (!best) return null;
  const centre = pointing ? towardsPoint(pointing) : best.centre;
  const region = regionOf(glimpses.map((glimpse) => glimpse.towards));
  const middle = (value: (glimpse: Glimpse) => number): number => median(glimpses.map(value));
  return {
    time: moment.time,
    cloud: glimpses.map((glimpse) => toRaDec(glimpse.towards)),
    region,
    ...toHorizontal(towardsPoint(region.centre), site, moment.time),
    rangeKm: middle((glimpse) => glimpse.rangeKm),
    eastRateArcsecS: middle((glimpse) => dot(glimpse.motionArcsecS, skyAxes(glimpse.towards).east)),
    northRateArcsecS: middle((glimpse) => dot(glimpse.motionArcsecS, skyAxes(glimpse.towards).north)),
    sunElevationDeg: moment.sunElevationDeg,
    dark: moment.dark,
    upChance: shareOf(cloud, glimpses, 'up'),
    sunlitChance: shareOf(cloud, glimpses, 'sunlit'),
    pointing: pointing ?? toRaDec(centre),
    inFieldChance: fieldAt(centre, all, fieldRadiusDeg).weight / cloud.size,
    catchChance: fieldAt(centre, observable, fieldRadiusDeg).weight / cloud.size,
  };
}

export function visibility(cloud: Cloud, moments: Moment[], telescope: Telescope): Visibility {
  const steps = moments.map((moment): VisibilityStep => {
    const glimpses = cloud.at(moment);
    return {
      time: moment.time,
      elevationDeg: median(glimpses.map((glimpse) => elevationDegAt(moment, glimpse.towards))),
      dark: moment.dark,
      sunlitChance: shareOf(cloud, glimpses, 'sunlit'),
      observableChance: shareOf(cloud, glimpses, 'observable'),
      catchChance: catchChance(cloud, glimpses, telescope),
    };
  });
  return { steps, windows: spansWhere(steps, (step) => step.observableChance >= 0.5) };
}
