// A forecast as one self-contained HTML page.
import { calibrationChart, measureChart } from '../survey/forecast/charts';
import type { ForecastPlan } from '../survey/forecast/plan';
import {
  FEWEST_UNCERTAIN_LINKS,
  formatMeasure,
  MEASURE_NAMES,
  MEASURES,
  type ForecastRow,
  type MeasureName,
} from '../survey/forecast/summary';
import { forecastCells, overallCalibration } from '../survey/forecast/table';
import { sum } from '../survey/statistics';
import { chartSvg, COLOURS } from './chart';
import { figure, markup, paragraph, reportPage, section, table, type Content } from './html';

const SIZE = { width: 760, height: 300 };
const PALETTE = Object.values(COLOURS);
const colour = (series: number): string => PALETTE[series % PALETTE.length];
const thousands = (count: number): string => count.toLocaleString('en-GB');

function extremes(rows: ForecastRow[], name: MeasureName): string {
  const known = rows.filter((row) => row.measures[name].value !== null);
  const sorted = known.toSorted((a, b) => Number(a.measures[name].value) - Number(b.measures[name].value));
  const { label, unit } = MEASURES[name];
  const quote = (row: ForecastRow): string =>
    `${formatMeasure(name, row.measures[name])}${unit === 'km' ? ' km' : unit} (${row.name})`;
  if (sorted.length === 0) return `${label}: no trial could tell.`;
  return `${label}: ${sorted.length > 1 ? `from ${quote(sorted[0])} to ` : ''}${quote(sorted[sorted.length - 1])}.`;
}

function settingsTable(plan: ForecastPlan): Content {
  const rows = plan.cadences.map(
    ({ name, settings: { cadence, detector, population, pointings, breakup } }) => [
      name,
      cadence.site.code,
      pointings
        ? `${pointings.length} given`
        : `${cadence.blockColumns} × ${cadence.blockRows} of ${cadence.fieldRadiusDeg}°`,
      pointings ? '–' : `same ${cadence.revisit}`,
      `${detector.sigmaArcsec}″`,
      detector.detectionRate,
      detector.falseTracksPerVisit,
      thousands(
        sum(Object.values(population), (count) => count) +
          (plan.objects?.length ?? 0) +
          (breakup?.fragments ?? 0),
      ),
    ],
  );
  const head = [
    'Cadence',
    'Site',
    'Fields',
    'Revisit',
    'Noise',
    'Detection rate',
    'False tracks a visit',
    'Objects in orbit',
  ];
  return table({ caption: 'What was simulated.', head, rows });
}

export function forecastReport(plan: ForecastPlan, rows: ForecastRow[]): string {
  const plot = (name: MeasureName): Content => {
    const description = `${MEASURES[name].meaning}.`;
    return figure(chartSvg(measureChart(rows, name, colour), { ...SIZE, description }), description);
  };
  const list = (items: Content[]): Content =>
    markup`<ul>${items.map((item) => markup`<li>${item}</li>`)}</ul>`;
  const flagged = sum(rows, (row) => row.flaggedTrials);
  const reliability =
    'Links of all cadences, grouped by stated probability. Honest probabilities lie on the dashed line.';
  return reportPage({
    title: 'Cadence forecast',
    lead: `${thousands(sum(rows, (row) => row.trials))} mock surveys with ${thousands(sum(rows, (row) => row.tracks))} tracks in all, each linked and then scored against its truth.`,
    body: [
      list(
        (['recovered', 'falseLinks', 'aErrorKm', 'recoveredPerHour'] as const).map((name) =>
          extremes(rows, name),
        ),
      ),
      flagged > 0
        ? paragraph(
            `In ${flagged} of the trials the linker reached a limit on its search or its chains disagreed. They are counted like the rest; forecast.csv says where they fall.`,
          )
        : [],
      section(
        'Linking',
        plot('recovered'),
        plot('falseLinks'),
        plot('revisited'),
        table({
          caption: 'Values with their standard errors.',
          ...forecastCells(rows, ['revisited', 'recovered', 'falseLinks', 'recoveredPerHour']),
        }),
      ),
      section(
        'Orbits and honesty',
        plot('aErrorKm'),
        paragraph(overallCalibration(rows)),
        figure(
          chartSvg(calibrationChart(rows, colour), {
            ...SIZE,
            width: 420,
            height: 380,
            description: reliability,
          }),
          reliability,
        ),
        table({
          caption: `A calibration error is given only where there were at least ${FEWEST_UNCERTAIN_LINKS} uncertain links.`,
          ...forecastCells(rows, ['aErrorKm', 'positionErrorKm', 'aCoverage', 'brier', 'calibrationError']),
        }),
      ),
      section(
        'Method',
        paragraph(
          `Within a trial, all cadences observe the same population. The first trial has seed ${plan.cadences[0].settings.seed}, and each later one the next. `,
          'Errors come from leaving out one trial at a time (of more than 20, one group at a time); for a share or a rate they are never below the error of counting. ',
          'Pairs of tracks less than half the shortest revisit gap apart are not scored.',
        ),
        list(MEASURE_NAMES.map((name) => markup`<b>${MEASURES[name].label}.</b> ${MEASURES[name].meaning}.`)),
        settingsTable(plan),
      ),
    ],
  });
}
