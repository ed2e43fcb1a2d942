import { Option, type Command } from 'commander';
import { addInputOptions } from '../options/reading';

export function register(program: Command): void {
  const command = program
    .command('convert')
    .summary('rewrite observations as a tracks CSV')
    .description(
      'Reads tables (CSV, TSV, xlsx, ECSV, VOTable, Parquet, FITS), TDM, IOD, MPC 80-column, ADES and B3, says what it ' +
        'understood, and writes the measurements in time order: UTC, astrometric J2000.',
    )
    .argument('<files...>', 'files of observations, told apart by their content')
    .option('--out <file>', 'where to write (default: standard output)')
    .addOption(
      new Option('--to <format>', 'the format to write').choices(['csv', 'votable', 'tdm']).default('csv'),
    );
  addInputOptions(command)
    .addHelpText('after', '\nExample:\n  streaklink convert night.tdm --sites sites.csv --out tracks.csv')
    .action(async (paths, options) => (await import('../actions/convert')).convert(paths, options));
}
