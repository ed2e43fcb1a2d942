// A forecast's figures as ECharts options, which the report and the app both draw.
import type { EChartsOption, SeriesOption } from 'echarts';
import { describeVisits, formatGap } from './plan';
import { measureHeading, MEASURES, poolBins, type ForecastRow, type MeasureName } from './summary';

type Colour = (series: number) => string;

interface Point {
  x: number;
  y: number;
  error: number;
}

const SYMBOLS = ['circle', 'rect', 'triangle', 'diamond'];
const GRID = { left: 64, right: 20, top: 36, bottom: 48 };

/** Points with error bars, each bar a line of its own that is broken off from the next. */
function pointsWithBars(
  points: Point[],
  look: { name: string; colour: string; symbol: string; joined: boolean; top?: number; log?: boolean },
): SeriesOption[] {
  const { name, colour, symbol, joined, top = Infinity } = look;
  const bars = points.flatMap(({ x, y, error }) => [
    [x, Math.max(look.log ? y / 3 : 0, y - error)],
    [x, Math.min(top, y + error)],
    [x, '-'],
  ]);
  const style = { type: 'line', name, color: colour } as const;
  return [
    {
      ...style,
      symbol,
      symbolSize: 7,
      lineStyle: { width: joined ? 2 : 0 },
      data: points.map(({ x, y }) => [x, y]),
    },
    { ...style, symbol: 'none', silent: true, lineStyle: { width: 1.2 }, data: bars },
  ];
}

/**
 * A grid of exposures and gaps is drawn as a line for each number of exposures. Cadences with names of
 * their own may differ in anything, which a line against the gap would hide, so they are drawn by name.
 */
function layOut(rows: ForecastRow[]): {
  axis: string;
  ticks: string[];
  lines: Map<string, { tick: number; row: ForecastRow }[]>;
} {
  const lineOf = (row: ForecastRow): string => `${row.exposures} × ${row.exposureS} s`;
  const isGrid = rows.every((row) => row.revisitGapsMin.length === 1 && row.name === describeVisits(row));
  if (!isGrid) {
    const lines = new Map([['', rows.map((row, tick) => ({ tick, row }))]]);
    return { axis: 'Cadence', ticks: rows.map((row) => row.name), lines };
  }
  const gapsMin = [...new Set(rows.map((row) => row.revisitGapsMin[0]))].sort((a, b) => a - b);
  const placed = rows
    .map((row) => ({ tick: gapsMin.indexOf(row.revisitGapsMin[0]), row }))
    .sort((a, b) => a.tick - b.tick);
  const lines = new Map(
    rows.map((row) => [lineOf(row), placed.filter((other) => lineOf(other.row) === lineOf(row))]),
  );
  return { axis: 'Revisit gap', ticks: gapsMin.map(formatGap), lines };
}

export function measureChart(rows: ForecastRow[], name: MeasureName, colour: Colour): EChartsOption {
  const { axis, ticks, lines } = layOut(rows);
  const { unit } = MEASURES[name];
  const factor = unit === '%' ? 100 : 1;
  const log = unit === 'km';
  const series = [...lines].flatMap(([line, members], i) => {
    // Side by side, or the error bars of one gap would hide each other.
    const nudge = 0.07 * (i - (lines.size - 1) / 2);
    const points = members.flatMap(({ tick, row }) => {
      const { value, error } = row.measures[name];
      return value === null ? [] : { x: tick + nudge, y: value * factor, error: (error ?? 0) * factor };
    });
    const top = unit === '%' ? 100 : undefined;
    return pointsWithBars(points, {
      name: line,
      colour: colour(i),
      symbol: SYMBOLS[i % SYMBOLS.length],
      joined: line !== '',
      top,
      log,
    });
  });
  const customValues = ticks.map((_, tick) => tick);
  return {
    grid: GRID,
    legend: { show: !lines.has(''), top: 4 },
    xAxis: {
      type: 'value',
      name: axis,
      nameLocation: 'middle',
      nameGap: 28,
      min: -0.4,
      max: ticks.length - 0.6,
      splitLine: { show: false },
      axisLine: { onZero: false },
      axisTick: { customValues },
      axisLabel: {
        customValues,
        width: 380 / ticks.length,
        overflow: 'truncate',
        formatter: (tick: number) => ticks[tick] ?? '',
      },
    },
    yAxis: {
      type: log ? 'log' : 'value',
      // These lie near 100%, where an axis from zero would hide the differences.
      scale: name === 'recovered' || name === 'aCoverage',
      name: measureHeading(name),
      nameLocation: 'middle',
      nameGap: 46,
      axisLine: { show: false, onZero: false },
      axisTick: { show: false },
    },
    series,
  };
}

/** How often links of each stated probability were right, over all cadences. */
export function calibrationChart(rows: ForecastRow[], colour: Colour): EChartsOption {
  const bins = poolBins(rows.map((row) => row.calibration));
  const points = bins
    .filter((bin) => bin.pairs > 0)
    .map(({ pairs, expectedRight, right }) => {
      const x = expectedRight / pairs;
      return { x, y: right / pairs, error: Math.sqrt((x * (1 - x)) / pairs) };
    });
  const axis = { type: 'value', min: 0, max: 1, nameLocation: 'middle' } as const;
  return {
    grid: GRID,
    xAxis: { ...axis, name: 'Stated probability', nameGap: 28 },
    yAxis: { ...axis, name: 'Share of links that are right', nameGap: 46 },
    series: [
      {
        type: 'line',
        symbol: 'none',
        silent: true,
        color: '#8792a2',
        lineStyle: { type: 'dashed', width: 1 },
        data: [
          [0, 0],
          [1, 1],
        ],
      },
      ...pointsWithBars(points, {
        name: 'All cadences',
        colour: colour(0),
        symbol: 'circle',
        joined: false,
        top: 1,
      }),
    ],
  };
}
