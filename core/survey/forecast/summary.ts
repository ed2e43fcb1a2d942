// From trials to one row for each cadence, with error bars.
import { calibrationError, uncertainBins, type CalibrationBin } from '../score';
import { median, share, sum } from '../statistics';
import { cadenceOfTask, type ForecastPlan } from './plan';
import type { TrialResult } from './trial';

/** A value with its standard error. Either is null where the trials cannot tell. */
export interface Measure {
  value: number | null;
  error: number | null;
}

export const MEASURES = {
  revisited: { label: 'Seen again', unit: '%', meaning: 'Of the objects seen, those that a revisit saw too' },
  recovered: {
    label: 'Recovered',
    unit: '%',
    meaning: 'Of the objects seen again, those reported with all their tracks and no other',
  },
  falseLinks: {
    label: 'False links',
    unit: '%',
    meaning: 'Of the links across a revisit with probability 0.5 or more, those that are wrong',
  },
  brier: {
    label: 'Brier score',
    unit: '',
    meaning: 'Squared error of the link probabilities, for each true pair',
  },
  calibrationError: {
    label: 'Calibration error',
    unit: '',
    meaning: 'Mean gap between stated and actual rates of being right, for links from 0.1 to 0.99',
  },
  aErrorKm: { label: 'Error in a', unit: 'km', meaning: 'Median error of a recovered semi-major axis' },
  positionErrorKm: { label: 'Position error', unit: 'km', meaning: 'Median error of a recovered position' },
  aCoverage: {
    label: 'a within 90%',
    unit: '%',
    meaning: 'Recovered objects whose stated 90% interval holds the true semi-major axis',
  },
  recoveredPerHour: {
    label: 'Objects an hour',
    unit: '',
    meaning: 'Objects recovered for each hour of telescope time',
  },
} as const;

export type MeasureName = keyof typeof MEASURES;
export const MEASURE_NAMES = Object.keys(MEASURES) as MeasureName[];

export interface ForecastRow {
  name: string;
  exposures: number;
  exposureS: number;
  revisitGapsMin: number[];
  trials: number;
  /** Totals over the trials. */
  tracks: number;
  objectsSeen: number;
  uncertainLinks: number;
  /** Trials in which the linker reached a limit on its search, or its chains disagreed. */
  flaggedTrials: number;
  calibration: CalibrationBin[];
  /** Shares run from 0 to 1. */
  measures: Record<MeasureName, Measure>;
}

/** With fewer uncertain links than this, a calibration error is mostly chance. */
export const FEWEST_UNCERTAIN_LINKS = 50;

type Statistic = (trials: TrialResult[]) => number | null;

/** Leaves out one trial at a time, or one of 20 groups of them. Links within a night are not independent, but trials are. */
function jackknife(trials: TrialResult[], statistic: Statistic): Measure {
  const value = statistic(trials);
  const n = Math.min(trials.length, 20);
  const leaveOut = (group: number): number | null => statistic(trials.filter((_, i) => i % n !== group));
  const without = Array.from({ length: n }, (_, group) => leaveOut(group)).filter((x) => x !== null);
  if (value === null || n < 2 || without.length < n) return { value, error: null };
  const mean = sum(without, (x) => x) / n;
  return { value, error: Math.sqrt(((n - 1) / n) * sum(without, (x) => (x - mean) ** 2)) };
}

/** A few trials can agree by luck, so the error is never below that of counting (Wilson's, at one sigma). */
function proportion(
  trials: TrialResult[],
  counts: (trial: TrialResult) => [part: number, whole: number],
): Measure {
  const total = (some: TrialResult[], i: 0 | 1): number => sum(some, (trial) => counts(trial)[i]);
  const { value, error } = jackknife(trials, (some) => share(total(some, 0), total(some, 1)));
  if (value === null) return { value, error };
  const n = total(trials, 1);
  return { value, error: Math.max(error ?? 0, Math.sqrt(n * value * (1 - value) + 0.25) / (n + 1)) };
}

/** The same floor for a rate, from the number of things that were counted. */
function withCountingError({ value, error }: Measure, count: number): Measure {
  return { value, error: value ? Math.max(error ?? 0, value / Math.sqrt(count)) : error };
}

export function poolBins(given: CalibrationBin[][]): CalibrationBin[] {
  const lists = given.filter((bins) => bins.length > 0);
  return (lists[0] ?? []).map(({ low, high }, i) => ({
    low,
    high,
    pairs: sum(lists, (bins) => bins[i].pairs),
    expectedRight: sum(lists, (bins) => bins[i].expectedRight),
    right: sum(lists, (bins) => bins[i].right),
  }));
}

const binsOf = (trials: TrialResult[]): CalibrationBin[] =>
  poolBins(trials.map((trial) => trial.score.calibration));

function measuresOf(trials: TrialResult[], uncertainLinks: number): ForecastRow['measures'] {
  const ratio = (part: (trial: TrialResult) => number, whole: (trial: TrialResult) => number): Measure =>
    jackknife(trials, (some) => share(sum(some, part), sum(some, whole)));
  const medianError = (key: 'aKm' | 'positionKm'): Measure =>
    jackknife(trials, (some) => {
      const errors = some.flatMap((trial) => trial.orbitErrors.map((error) => error[key]));
      return errors.length > 0 ? median(errors) : null;
    });
  return {
    revisited: proportion(trials, ({ score }) => [score.objectsLinkable, score.objectsSeen]),
    recovered: proportion(trials, ({ score }) => [score.objectsRecovered, score.objectsLinkable]),
    falseLinks: proportion(trials, ({ score }) => [
      score.all.claimed - score.all.claimedRight,
      score.all.claimed,
    ]),
    brier: ratio(
      ({ score }) => score.squaredError,
      ({ score }) => score.all.truePairs,
    ),
    calibrationError:
      uncertainLinks < FEWEST_UNCERTAIN_LINKS
        ? { value: null, error: null }
        : jackknife(trials, (some) => calibrationError(binsOf(some))),
    aErrorKm: medianError('aKm'),
    positionErrorKm: medianError('positionKm'),
    aCoverage: proportion(trials, ({ orbitErrors }) => [
      orbitErrors.filter((error) => error.aCovered).length,
      orbitErrors.length,
    ]),
    recoveredPerHour: withCountingError(
      ratio(
        ({ score }) => score.objectsRecovered,
        (trial) => trial.telescopeS / 3600,
      ),
      sum(trials, ({ score }) => score.objectsRecovered),
    ),
  };
}

/** `results` are by task. The order in which they came in makes no difference. */
export function summariseForecast(
  plan: ForecastPlan,
  results: ReadonlyMap<number, TrialResult>,
): ForecastRow[] {
  const ordered = [...results].sort(([a], [b]) => a - b);
  return plan.cadences.map(({ name, settings }, cadence) => {
    const trials = ordered
      .filter(([task]) => cadenceOfTask(plan, task) === cadence)
      .map(([, trial]) => trial);
    const calibration = binsOf(trials);
    const uncertainLinks = sum(uncertainBins(calibration), (bin) => bin.pairs);
    const { exposures, exposureS, revisitGapsMin } = settings.cadence;
    return {
      name,
      exposures,
      exposureS,
      revisitGapsMin: settings.pointings ? [] : revisitGapsMin,
      trials: trials.length,
      tracks: sum(trials, (trial) => trial.tracks),
      objectsSeen: sum(trials, (trial) => trial.score.objectsSeen),
      uncertainLinks,
      flaggedTrials: trials.filter((trial) => trial.capsHit.length > 0 || !trial.converged).length,
      calibration,
      measures: measuresOf(trials, uncertainLinks),
    };
  });
}

/** Such as "97.2 ± 0.8", in the measure's unit, with as many decimals as the error warrants. */
export function formatMeasure(name: MeasureName, { value, error }: Measure): string {
  if (value === null) return '–';
  const factor = MEASURES[name].unit === '%' ? 100 : 1;
  const scale = (error || value / 10 || 1) * factor;
  const decimals = Math.min(3, Math.max(0, -Math.floor(Math.log10(scale / 3))));
  const shown = (value * factor).toFixed(decimals);
  return error === null ? shown : `${shown} ± ${(error * factor).toFixed(decimals)}`;
}

export const measureHeading = (name: MeasureName): string =>
  MEASURES[name].unit ? `${MEASURES[name].label} (${MEASURES[name].unit})` : MEASURES[name].label;
