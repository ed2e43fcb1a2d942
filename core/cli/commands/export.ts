import { Argument, Option, type Command } from 'commander';
import {
  DEFAULT_EXPORT,
  EXPORT_KIND_NAMES,
  EXPORT_KINDS,
  EXPORT_RANGES,
  OMM_FORM_NAMES,
} from '../../formats/export-kinds';
import { addChosenOptions, trackNames } from '../chosen-tracks';
import { numberFrom, objectKey, positiveNumber, repeatable, utcTime, wholeNumber } from '../options/values';

/** A fraction such as 1/24 is allowed. */
const daysWithinRange = (text: string): number =>
  numberFrom(...EXPORT_RANGES.days)(String(positiveNumber(text)));

export function register(program: Command): void {
  const kinds = EXPORT_KIND_NAMES.map((kind) => `  ${kind.padEnd(14)}${EXPORT_KINDS[kind].about}`);
  const command = program
    .command('export')
    .summary('write orbits, measurements or tables in the formats of the field')
    .description('Exports from a catalogue, or the orbit of some tracks taken as one object.')
    .addArgument(new Argument('<kind>', 'what to write').choices(EXPORT_KIND_NAMES))
    .argument('[files...]', 'files of tracks, with --tracks')
    .option('--out <path>', 'file (default: standard output); a folder where each object makes a file')
    .addOption(
      new Option('--objects <ids>', 'these objects (default: all; for orbits, all of two or more tracks)')
        .argParser((text) => text.split(',').map(objectKey))
        .conflicts('tracks'),
    )
    .option('--tracks <a,...>', 'take these tracks as one object', trackNames(1))
    .addOption(
      new Option('--uncorrelated', 'only objects that are none of the known ones').conflicts('tracks'),
    )
    .option(
      '--known <file>',
      "TLE or OMM of known objects, besides the catalogue's own; repeatable",
      repeatable,
    )
    .addOption(
      new Option('--to <format>', 'the format of a table')
        .choices(['csv', 'votable'])
        .default(DEFAULT_EXPORT.tableFormat),
    )
    .addOption(
      new Option(
        '--omm <form>',
        "joined KVN (default), a combined NDM, CelesTrak's CSV or JSON, or a file for each object",
      ).choices(OMM_FORM_NAMES),
    )
    .option('--epoch <time>', "of an orbit, in UTC (default: the object's last observation)", utcTime)
    .option(
      '--days <n>',
      'span of an ephemeris, or of the fit of a TLE or OMM',
      daysWithinRange,
      DEFAULT_EXPORT.days,
    )
    .option('--step <seconds>', 'of an ephemeris', wholeNumber(...EXPORT_RANGES.stepS), DEFAULT_EXPORT.stepS)
    .option(
      '--samples <n>',
      'for each object, also behind a covariance',
      wholeNumber(...EXPORT_RANGES.samples),
      DEFAULT_EXPORT.samples,
    );
  addChosenOptions(command)
    .addHelpText(
      'after',
      `\nKinds:\n${kinds.join('\n')}\n\nExample:\n  streaklink export tle --catalog survey.streaklink --uncorrelated --out new.tle`,
    )
    .action(async (kind, paths, options) =>
      (await import('../actions/export')).exportFiles(kind, paths, options, command),
    );
}
