// The case study's tracks and probabilities as CSV, so that `compare` can repeat any figure of the report.
import { writeCsv } from '../../formats/csv-writer';
import { writeSitesCsv } from '../../formats/sites';
import { writeTracksCsv } from '../../formats/tracks-csv';
import { SITE } from './scenes';
import { PRIOR_ODDS, SCENARIOS, type Study } from './study';

const HEADER = [
  'scenario',
  'prior_odds',
  'ln_bayes_factor',
  'probability',
  'probability_low',
  'probability_high',
  'estimate',
  'flips',
];

/** By file name. */
export function caseStudyTables({ visits, links }: Study): Record<string, string> {
  const rows = SCENARIOS.flatMap((scenario) =>
    links[scenario].byOdds.map(({ probability, low, high, status, flips }, i) => [
      scenario,
      PRIOR_ODDS[i],
      links[scenario].lnBayesFactor.ln,
      probability,
      low,
      high,
      status,
      flips,
    ]),
  );
  return {
    'probabilities.csv': writeCsv(HEADER, rows),
    'tracks.csv': writeTracksCsv([visits.first, visits.same, visits.distinct]),
    'sites.csv': writeSitesCsv([SITE]),
  };
}
