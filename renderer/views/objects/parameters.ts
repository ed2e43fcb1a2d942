import type { ElementSamples } from '../../../core/api/contract';
import { unwrapper } from '../../charts/angles';
import { median } from '../../lib/stats';

export type Parameter = Exclude<keyof ElementSamples, 'epoch'>;

export const PARAMETER_NAMES: Record<Parameter, string> = {
  aKm: 'a (km)',
  e: 'e',
  iDeg: 'i (°)',
  nodeDeg: 'Node (°)',
  h: 'h',
  k: 'k',
  p: 'p',
  q: 'q',
  lambdaDeg: 'λ (°)',
  areaToMass: 'A/m (m²/kg)',
};

export const PARAMETER_SETS = {
  keplerian: ['aKm', 'e', 'iDeg', 'nodeDeg'],
  equinoctial: ['aKm', 'h', 'k', 'p', 'q', 'lambdaDeg'],
  forces: ['aKm', 'e', 'areaToMass'],
} satisfies Record<string, Parameter[]>;

/** For each posterior, a column of samples for each parameter. Angles share a seam that misses them all. */
export function sampleColumns(
  posteriors: readonly ElementSamples[],
  parameters: readonly Parameter[],
): number[][][] {
  const readers = parameters.map((parameter) => {
    if (parameter !== 'nodeDeg' && parameter !== 'lambdaDeg') return (value: number) => value;
    const angles = posteriors.flatMap((samples) => [...samples[parameter]]);
    const unwrap = unwrapper(angles);
    const turns = Math.floor((median(angles.map(unwrap)) ?? 0) / 360);
    return (value: number) => unwrap(value) - 360 * turns;
  });
  return posteriors.map((samples) =>
    parameters.map((parameter, index) => Array.from(samples[parameter], readers[index])),
  );
}
