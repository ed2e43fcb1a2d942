import type { Command } from 'commander';
import { formatIso } from '../../astro/time';
import { writeCsv } from '../../formats/csv-writer';
import { InputError } from '../../formats/errors';
import { sampleAt, sampleOrbit } from '../../inference/index';
import { sampleOrbitByRanging, type RangingSettings } from '../../inference/product-space/index';
import { SAMPLE_WIDTH, type Estimate, type OrbitSamples, type OrbitSummary } from '../../inference/types';
import { ORBIT_HEADER, orbitCells } from '../../workflows/exporting/orbit-columns';
import { chooseTracks, type Chosen, type ChosenOptions } from '../chosen-tracks';
import { CommandFailed } from '../failure';
import { writeResult } from '../output';
import { say } from '../progress';
import { acceptedShare, refusalError } from './chain-words';

type Options = ChosenOptions &
  RangingSettings & { samples: number; out?: string; sampler: 'importance' | 'ranging' };

/** To two digits of the standard deviation. */
function plusMinus({ mean, sd }: Estimate): string {
  const decimals = sd > 0 ? Math.min(10, Math.max(0, 1 - Math.floor(Math.log10(sd)))) : 6;
  return `${mean.toFixed(decimals)} ± ${sd.toFixed(decimals)}`;
}

function describe({ aKm, e, iDeg, areaToMass, rmsArcsec }: OrbitSummary): string {
  const light = areaToMass ? `, Cr·A/m = ${plusMinus(areaToMass)} m²/kg` : '';
  return `a = ${plusMinus(aKm)} km, e = ${plusMinus(e)}, i = ${plusMinus(iDeg)}°${light}; rms ${rmsArcsec.toFixed(2)}″`;
}

function warnIfFew(effectiveSamples: number, samples: number): void {
  if (effectiveSamples >= samples / 4) return;
  say(`warning: the ${samples} samples are worth about ${Math.round(effectiveSamples)} independent ones.`);
}

function sampleByImportance({ tracks, model }: Chosen, { samples, seed }: Options): OrbitSamples {
  const posterior = sampleOrbit(tracks, model, { samples, seed });
  if (posterior.status !== 'ok') {
    const what = posterior.status === 'no-orbit' ? 'No orbit fits these tracks' : 'The fit broke down';
    throw new CommandFailed(`${what}: ${posterior.reason}.`);
  }
  say(describe(posterior.summary));
  const { burns = [], manoeuvres, limited } = posterior.summary;
  for (const { probability, from, to, deltaVMS } of burns) {
    say(
      `Manoeuvre between ${formatIso(from, 0)} and ${formatIso(to, 0)}: Δv = ${plusMinus(deltaVMS)} m/s, probability ${probability.toFixed(2)}`,
    );
  }
  const manoeuvre = manoeuvres.at(-1);
  if (manoeuvre !== undefined) {
    say(
      `warning: no single orbit fits well. A manoeuvre is assumed in the gap around ${formatIso(manoeuvre, 0)}, and the samples are of the orbit after it.`,
    );
  }
  if (limited) say('warning: the sampler met its bound on work, and stopped early.');
  warnIfFew(posterior.effectiveSamples, samples);
  return posterior.samples;
}

function sampleByRanging({ tracks, model }: Chosen, options: Options): OrbitSamples {
  const { samples, seed, proposal, rangeMean, endpoints } = options;
  const result = sampleOrbitByRanging(tracks, model, {
    samples,
    seed,
    ranging: { proposal, rangeMean, endpoints },
  });
  if (result.status !== 'ok') throw refusalError(result);
  const { acceptance, stepsPerSample, thinning, rhat, converged, effectiveSamples } = result.diagnostics;
  say(
    `Ranging: ${acceptedShare(acceptance)} accepted, ${stepsPerSample?.toFixed(1) ?? 'unknown'} steps for each independent sample, ` +
      `one in ${thinning} kept, R-hat ${rhat?.toFixed(3) ?? 'unknown'}`,
  );
  if (!converged)
    say('warning: the chains have not converged, so these samples may miss part of the posterior.');
  warnIfFew(effectiveSamples ?? 1, samples);
  return result.samples;
}

export async function orbit(paths: string[], options: Options, command: Command): Promise<void> {
  const chosen = await chooseTracks(paths, options, command);
  const [first, ...others] = chosen.tracks;
  if (others.length === 0 && first.observations.length === 1) {
    throw new InputError(options.catalog ?? paths.join(', '), {
      cause: `Track ${first.id} has one point, which gives no orbit.`,
      remedy: 'Name it together with other tracks of the object.',
    });
  }
  const samples = (options.sampler === 'ranging' ? sampleByRanging : sampleByImportance)(chosen, options);
  const rows = Array.from({ length: samples.values.length / SAMPLE_WIDTH }, (_, index) =>
    orbitCells(sampleAt(samples, index)),
  );
  writeResult(writeCsv(ORBIT_HEADER, rows), options.out);
}
