// The options that `simulate` and `forecast` share.
import { InvalidArgumentError, Option, type Command } from 'commander';
import type { SurveyChoices } from '../../survey/choices';
import { parseGap } from '../../survey/forecast/plan';
import { positiveNumber, repeatable, wholeNumber } from './values';

export interface SurveyOptions extends Pick<SurveyChoices, 'preset' | 'nights' | 'debris' | 'dynamics'> {
  out: string;
  settings?: string;
  visits?: string;
  tle?: string;
  skipBadLines?: boolean;
  builtIn?: boolean;
  site?: string;
  sites?: string[];
  night?: string;
  sigma?: number;
  eop?: string;
  seed?: number;
}

export function gapList(text: string): number[] {
  return text.split(',').map((part) => {
    const minutes = parseGap(part);
    if (minutes !== null && minutes >= 0.1 && minutes <= 30 * 1440) return minutes;
    throw new InvalidArgumentError('Give gaps from 0.1m to 30d with commas between, such as 10m,4h,3d.');
  });
}

export function addSurveyOptions(command: Command): Command {
  return command
    .optionsGroup('The survey (options count for more than the settings file):')
    .addOption(
      new Option('--preset <name>', 'a whole Rubin night, or a dedicated GEO fence').choices([
        'rubin',
        'fence',
      ]),
    )
    .option('--settings <file>', 'JSON file of cadence, detector and population; see docs/forecast.md')
    .addOption(
      new Option('--visits <file>', 'use these real pointings as the schedule').conflicts([
        'gaps',
        'night',
        'nights',
      ]),
    )
    .option('--site <code>', 'the telescope (default: X05, Rubin)')
    .option('--sites <file>', 'site list that has it; repeatable', repeatable)
    .option('--night <date>', "local date of the first evening (default: 2025-09-01, or the elements' date)")
    .option('--nights <n>', 'how many nights', wholeNumber(1, 366))
    .option('--tle <file>', 'observe these catalogued objects (TLE or OMM), not the built-in ones')
    .option('--skip-bad-lines', 'leave out the bad lines of sites, pointings and element sets')
    .option('--built-in', 'with --tle: observe the built-in population too')
    .option('--debris <n>', 'uncatalogued fragments in orbit, 15% of them light', wholeNumber(0, 2_000_000))
    .option('--sigma <arcsec>', 'noise of each streak end, on each axis (default: 0.8)', positiveNumber)
    .addOption(
      new Option('--dynamics <model>', 'the forces (default: perturbed)').choices(['two-body', 'perturbed']),
    )
    .option('--eop <file>', 'Earth orientation: IERS finals or CelesTrak')
    .option('--seed <n>', 'the same seed gives the same result (default: 1)', wholeNumber(0))
    .optionsGroup('Options:');
}
