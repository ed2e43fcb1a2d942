import { Option, type Command } from 'commander';
import { counted } from '../../formats/errors';
import { addInputOptions, readInputs, type InputOptions } from '../inputs';
import { say } from '../progress';

type Options = InputOptions & { out?: string; to: 'csv' | 'votable' | 'tdm' };

async function convert(paths: string[], options: Options): Promise<void> {
  // Left to itself, V8 lets the heap grow to four times what is in use before it collects.
  (await import('node:v8')).setFlagsFromString('--heap-growing-percent=30');
  const { writeObservations } = await import('../../formats/writers/observations');
  const { writeWhole } = await import('../../workflows/files');
  const { files, tracks } = await readInputs(paths, options);
  const text = writeObservations(tracks, options.to, new Date());
  if (options.out === undefined) process.stdout.write(text);
  else writeWhole(options.out, text);
  for (const { name, reading } of files) {
    const { format, points, tracks: count, facts } = reading.understood;
    say(`${name}: ${format}, ${counted(points, 'point')} in ${counted(count, 'track')}.`);
    for (const [fact, value] of Object.entries(facts)) say(`  ${fact}: ${value}`);
  }
  if (tracks.some(({ aberration }) => aberration === 'removed')) {
    say(
      'note: the output is astrometric, so annual aberration (up to 20.5″) was put back where it had been removed.',
    );
  }
}

export function register(program: Command): void {
  const command = program
    .command('convert')
    .summary('rewrite observations as a tracks CSV')
    .description(
      'Reads tables (CSV, TSV, xlsx, ECSV, VOTable, Parquet), TDM, IOD, MPC 80-column, ADES and B3, says what it ' +
        'understood, and writes the measurements in time order: UTC, astrometric J2000.',
    )
    .argument('<files...>', 'files of observations, told apart by their content')
    .option('--out <file>', 'where to write (default: standard output)')
    .addOption(
      new Option('--to <format>', 'the format to write').choices(['csv', 'votable', 'tdm']).default('csv'),
    );
  addInputOptions(command)
    .addHelpText('after', '\nExample:\n  streaklink convert night.tdm --sites sites.csv --out tracks.csv')
    .action(convert);
}
