import { writeCsv } from '../../formats/csv-writer';
import { calibrationError } from '../score';
import { sum } from '../statistics';
import {
  FEWEST_UNCERTAIN_LINKS,
  poolBins,
  formatMeasure,
  MEASURE_NAMES,
  measureHeading,
  type ForecastRow,
  type MeasureName,
} from './summary';

/** Each is followed by its standard error, in a column that ends in `_se`. */
const COLUMNS: Record<MeasureName, string> = {
  revisited: 'share_seen_again',
  recovered: 'share_recovered',
  falseLinks: 'share_false_links',
  brier: 'brier',
  calibrationError: 'calibration_error',
  aErrorKm: 'median_a_error_km',
  positionErrorKm: 'median_position_error_km',
  aCoverage: 'share_a_within_90',
  recoveredPerHour: 'recovered_per_hour',
};

export function forecastCsv(rows: ForecastRow[]): string {
  const rounded = (value: number | null): number | null =>
    value === null ? null : Number(value.toPrecision(4));
  const header = [
    ...['cadence', 'exposures', 'exposure_s', 'revisit_gaps_min', 'trials', 'tracks', 'objects_seen'],
    ...MEASURE_NAMES.flatMap((name) => [COLUMNS[name], `${COLUMNS[name]}_se`]),
    ...['uncertain_links', 'flagged_trials'],
  ];
  const cells = rows.map((row) => [
    ...[
      row.name,
      row.exposures,
      row.exposureS,
      row.revisitGapsMin.join(' '),
      row.trials,
      row.tracks,
      row.objectsSeen,
    ],
    ...MEASURE_NAMES.flatMap((name) => [
      rounded(row.measures[name].value),
      rounded(row.measures[name].error),
    ]),
    ...[row.uncertainLinks, row.flaggedTrials],
  ]);
  return writeCsv(header, cells);
}

/** The headings and cells of the table that people read. */
export function forecastCells(
  rows: ForecastRow[],
  names = MEASURE_NAMES,
): { head: string[]; rows: string[][] } {
  return {
    head: ['Cadence', ...names.map(measureHeading)],
    rows: rows.map((row) => [row.name, ...names.map((name) => formatMeasure(name, row.measures[name]))]),
  };
}

/** One cadence seldom has enough uncertain links to judge their honesty; all together do. */
export function overallCalibration(rows: ForecastRow[]): string {
  const bins = poolBins(rows.map((row) => row.calibration));
  const links = sum(rows, (row) => row.uncertainLinks);
  if (links < FEWEST_UNCERTAIN_LINKS)
    return `Only ${links} links were uncertain, too few to judge calibration.`;
  return `Calibration error over all ${links} uncertain links: ${calibrationError(bins)?.toFixed(3)}.`;
}

/** Aligned for a terminal, and valid Markdown. */
export function forecastText(rows: ForecastRow[]): string {
  const table = forecastCells(rows, [
    'revisited',
    'recovered',
    'falseLinks',
    'brier',
    'aErrorKm',
    'positionErrorKm',
    'recoveredPerHour',
  ]);
  const widths = table.head.map((_, i) =>
    Math.max(...[table.head, ...table.rows].map((cells) => cells[i].length)),
  );
  const line = (cells: string[]): string =>
    `| ${cells.map((cell, i) => cell.padEnd(widths[i])).join(' | ')} |\n`;
  return (
    [table.head, widths.map((width) => '-'.repeat(width)), ...table.rows].map(line).join('') +
    `\n${overallCalibration(rows)}\n`
  );
}
