// The options that settle how a file of observations is read.
import { InvalidArgumentError, Option, type Command } from 'commander';
import {
  COLUMN_ROLES,
  OPTION_CHOICES,
  OPTION_FLAGS,
  type ColumnRole,
  type ReadOptions,
} from '../../formats/types';
import { numberFrom, positiveNumber, repeatable } from './values';

const HELP: Record<keyof ReadOptions, string> = {
  site: 'the site of files that give none',
  sigmaArcsec: 'the error of measurements that give none',
  timeScale: "the scale of a table's times",
  utcOffsetHours: "how far a table's zoneless times are ahead of UTC",
  timeTag: "the moment of the exposure that a table's times stand for",
  exposureS: 'the length of the exposures, where no column gives it',
  dateOrder: 'day or month first, in dates such as 01/09/2025',
  angleUnit: 'the unit of the angles in a table, TDM or ADES file; hours is for right ascension only',
  sigmaUnit: "the unit of a table's errors",
  frame: 'the frame of the angles in a table, TDM or B3 file',
  aberration: 'whether annual aberration was already removed',
  gapS: 'a longer pause starts a new track, where tracks are cut or joined',
  encoding: 'of a text file that is not Unicode, such as windows-1251',
  sheet: 'the sheet of a workbook, or the table of a VOTable',
  columns: `names a column; repeatable. Roles: ${COLUMN_ROLES.join(', ')}`,
  skipBadLines: 'leave out and list the lines, element sets and files that cannot be used',
};

function column(text: string, earlier: ReadOptions['columns']): ReadOptions['columns'] {
  const [role, ...name] = text.split('=');
  if (name.length > 0 && COLUMN_ROLES.includes(role as ColumnRole))
    return { ...earlier, [role]: name.join('=') };
  throw new InvalidArgumentError(`Give ROLE=NAME, where the role is one of ${COLUMN_ROLES.join(', ')}.`);
}

function optionFor(key: keyof ReadOptions): Option {
  const [flag, value] = OPTION_FLAGS[key].split(' ') as [string, string?];
  const choices = (OPTION_CHOICES as Partial<Record<string, readonly string[]>>)[key];
  const option = new Option(
    value ? `${flag} <${choices ? 'choice' : value.toLowerCase()}>` : flag,
    HELP[key],
  );
  if (choices) option.choices(choices);
  else if (key === 'columns') option.argParser(column);
  else if (key === 'utcOffsetHours') option.argParser(numberFrom(-14, 14));
  else if (key === 'sigmaArcsec' || key === 'exposureS' || key === 'gapS') option.argParser(positiveNumber);
  return option;
}

const KEYS = Object.keys(HELP) as (keyof ReadOptions)[];

/** Beside these, the parsed options hold those that `readOptionsFrom` picks out. */
export interface InputOptions {
  sites?: string[];
  eop?: string;
  leapSeconds?: string;
}

export function addInputOptions(command: Command): Command {
  command
    .optionsGroup('Reading files:')
    .option(
      '--sites <file>',
      'site list: CSV (site,lat_deg,lon_deg,height_m), ObsCodes or sattools; repeatable',
      repeatable,
    )
    .option('--eop <file>', 'Earth orientation: IERS finals or CelesTrak')
    .option('--leap-seconds <file>', 'a newer list of leap seconds than the built-in one');
  for (const key of KEYS) command.addOption(optionFor(key));
  return command.optionsGroup('Options:');
}

/** From all of a command's parsed options. */
export function readOptionsFrom(parsed: object): ReadOptions {
  const values = KEYS.map((key) => [
    key,
    (parsed as Record<string, unknown>)[optionFor(key).attributeName()],
  ]);
  return Object.fromEntries(values.filter(([, value]) => value !== undefined)) as ReadOptions;
}
