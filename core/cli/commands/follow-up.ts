import { InvalidArgumentError, Option, type Command } from 'commander';
import type { SkyPoint } from '../../survey/follow-up/types';
import { trackNames } from '../chosen-tracks';
import { numberFrom, objectKey, repeatable, utcTime, wholeNumber } from '../options/values';

function date(text: string): string {
  if (!/^\d{4}-\d\d-\d\d$/.test(text)) throw new InvalidArgumentError('Give a date such as 2025-09-02.');
  utcTime(text);
  return text;
}

function skyPoint(text: string): SkyPoint {
  const parts = text.split(',');
  if (parts.length !== 2)
    throw new InvalidArgumentError('Give right ascension and declination in degrees, such as 301.5,4.2.');
  return { raDeg: numberFrom(0, 360)(parts[0]), decDeg: numberFrom(-90, 90)(parts[1]) };
}

function planningCommand(parent: Command, name: string, description: string): Command {
  return parent
    .command(name)
    .description(description)
    .requiredOption('--catalog <file>', 'a catalogue that has been linked')
    .optionsGroup('The telescope:')
    .option('--site <code>', 'where it stands (default: the site of the latest track)')
    .option('--sites <file>', 'site list that has it; repeatable', repeatable)
    .option('--field-radius <deg>', 'radius of its field of view (default: 1)', numberFrom(0.001, 60))
    .option('--min-elevation <deg>', 'how low it can look (default: 20)', numberFrom(0, 89))
    .option(
      '--max-sun <deg>',
      "the Sun's elevation at which the sky is dark (default: -12)",
      numberFrom(-30, 0),
    )
    .optionsGroup('Options:');
}

function addSpanOptions(command: Command): Command {
  return command
    .option(
      '--time <utc>',
      'ISO 8601 or "now" (default: now, or after the last track if that is two weeks old)',
      utcTime,
    )
    .option('--hours <n>', 'how far to look ahead from then', numberFrom(0, 24 * 14), 24)
    .option('--json', 'print everything as JSON');
}

const actions = (): Promise<typeof import('../actions/follow-up')> => import('../actions/follow-up');

export function register(program: Command): void {
  const parent = program
    .command('follow-up')
    .summary('plan follow-up observations')
    .description('Plans observations of what a catalogue holds.')
    .addHelpText(
      'after',
      '\nExamples:\n  streaklink follow-up targets --catalog my.streaklink --out targets.csv' +
        '\n  streaklink follow-up predict --catalog my.streaklink --object SL-000042 --time 2025-09-03T01:00Z' +
        '\n  streaklink follow-up settle --catalog my.streaklink --tracks T12,T40',
    );

  addSpanOptions(
    planningCommand(
      parent,
      'predict',
      'where an object will be, when it can be seen, and the chance to catch it',
    ),
  )
    .addOption(
      new Option('--object <id>', 'an object of the catalogue').argParser(objectKey).conflicts('tracks'),
    )
    .option('--tracks <a,...>', 'or one track, or several taken as one object', trackNames(1))
    .option('--point <ra,dec>', 'the centre of the field, in degrees (default: the best one)', skyPoint)
    .option('--out <file>', 'CSV file for the cloud of samples')
    .action(async (options, command: Command) => {
      if (options.object === undefined && !options.tracks) command.error('error: give --object or --tracks');
      await (await actions()).predict(options);
    });

  addSpanOptions(planningCommand(parent, 'settle', 'the observation that would best settle a contested link'))
    .requiredOption('--tracks <a,b>', "the link's two tracks", trackNames(2))
    .action(async (options, command: Command) => {
      if (options.tracks.length !== 2) command.error('error: a link has exactly two tracks');
      await (await actions()).settle(options);
    });

  planningCommand(parent, 'targets', "a night's list of the objects that are about to be lost, as CSV")
    .option(
      '--night <date>',
      'local date of the evening (default: tonight, or the night after an old last track)',
      date,
    )
    .option('--limit <n>', 'the most targets to list', wholeNumber(1), 100)
    .option('--min-tracks <n>', '2 leaves out lone tracks', wholeNumber(1), 1)
    .option('--out <file>', 'CSV file (default: standard output)')
    .action(async (options) => (await actions()).targets(options));
}
