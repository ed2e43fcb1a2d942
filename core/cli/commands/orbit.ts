import { Option, type Command } from 'commander';
import { InputError } from '../../formats/errors';
import type { RangingSettings } from '../../inference/product-space/types';
import { SAMPLE_WIDTH, type Estimate, type OrbitSamples, type OrbitSummary } from '../../inference/types';
import {
  addChosenOptions,
  chooseTracks,
  trackNames,
  type Chosen,
  type ChosenOptions,
} from '../chosen-tracks';
import { CommandFailed } from '../failure';
import { wholeNumber } from '../options/values';
import { addRangingOptions } from '../options/samplers';
import { say } from '../progress';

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

async function sampleByImportance(
  { tracks, model }: Chosen,
  { samples, seed }: Options,
): Promise<OrbitSamples> {
  const { sampleOrbit } = await import('../../inference/index');
  const posterior = sampleOrbit(tracks, model, { samples, seed });
  if (posterior.status !== 'ok') {
    const what = posterior.status === 'no-orbit' ? 'No orbit fits these tracks' : 'The fit broke down';
    throw new CommandFailed(`${what}: ${posterior.reason}.`);
  }
  say(describe(posterior.summary));
  if (posterior.effectiveSamples < samples / 4) {
    say(
      `warning: the ${samples} samples are worth about ${Math.round(posterior.effectiveSamples)} independent ones.`,
    );
  }
  return posterior.samples;
}

async function orbit(paths: string[], options: Options, command: Command): Promise<void> {
  const chosen = await chooseTracks(paths, options, command);
  const [first, ...others] = chosen.tracks;
  if (others.length === 0 && first.observations.length === 1) {
    throw new InputError(options.catalog ?? paths.join(', '), {
      cause: `Track ${first.id} has one point, which gives no orbit.`,
      remedy: 'Name it together with other tracks of the object.',
    });
  }
  const { sampleAt } = await import('../../inference/index');
  const { writeCsv } = await import('../../formats/csv-writer');
  const { writeWhole } = await import('../../workflows/files');
  const { ORBIT_HEADER, orbitCells } = await import('../../workflows/orbit-columns');

  const samples =
    options.sampler === 'ranging'
      ? (await import('../actions/compare-chain')).sampleByRanging(chosen, options)
      : await sampleByImportance(chosen, options);
  const rows = Array.from({ length: samples.values.length / SAMPLE_WIDTH }, (_, index) =>
    orbitCells(sampleAt(samples, index)),
  );
  const csv = writeCsv(ORBIT_HEADER, rows);
  if (options.out === undefined) process.stdout.write(csv);
  else writeWhole(options.out, csv);
}

export function register(program: Command): void {
  const command = program
    .command('orbit')
    .summary("sample an object's orbit")
    .description('Writes equally weighted samples of the orbit of the tracks named, taken as one object.')
    .argument('[files...]', 'files of tracks, in any supported format')
    .requiredOption('--tracks <a,...>', 'one or more track identifiers', trackNames(1))
    .option('--samples <n>', 'how many samples', wholeNumber(1, 1_000_000), 1000)
    .option('--out <file>', 'CSV file for the samples (default: standard output)')
    .addOption(
      new Option('--sampler <name>', "importance sampling, or the paper's statistical ranging chain")
        .choices(['importance', 'ranging'])
        .default('importance'),
    );
  addRangingOptions(addChosenOptions(command));
  command
    .addHelpText(
      'after',
      '\nExample:\n  streaklink orbit night.csv --tracks T12,T40 --samples 2000 --out samples.csv',
    )
    .action(orbit);
}
