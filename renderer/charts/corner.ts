import { bulkRange } from '../lib/stats';
import type { EChartsOption, SeriesOption, XAXisComponentOption, YAXisComponentOption } from './echarts';
import { paddedRange, valueAxis } from './options';
import type { Palette } from './theme';

export interface CornerSet {
  name: string;
  /** One array of samples for each parameter. */
  columns: readonly (readonly number[])[];
  /** An index into the palette's series. The set's own index unless given. */
  colour?: number;
}

const BINS = 28;
/** Axes ignore this share of each tail, so that one stray sample cannot flatten the rest. */
const TAIL = 0.005;

const bulk = (values: readonly number[]): number[] => bulkRange(values, TAIL);

/** The outline of a histogram with a peak of 1, binned over its own range: sets differ a thousandfold in width. */
export function histogramOutline(values: readonly number[]): [number, number][] {
  const [low = 0, high = 0] = bulk(values);
  const width = (high - low) / BINS;
  const counts = new Array<number>(BINS).fill(0);
  for (const value of values) {
    const bin = width > 0 ? Math.min(BINS - 1, Math.floor((value - low) / width)) : 0;
    if (value >= low && value <= high) counts[bin] = (counts[bin] ?? 0) + 1;
  }
  const peak = Math.max(1, ...counts);
  const steps = counts.flatMap((count, bin): [number, number][] => [
    [low + bin * width, count / peak],
    [low + (bin + 1) * width, count / peak],
  ]);
  return [[low, 0], ...steps, [high, 0]];
}

/** Histograms down the diagonal and a scatter of each pair below it. */
export function cornerOption(
  parameters: readonly string[],
  sets: readonly CornerSet[],
  palette: Palette,
): EChartsOption {
  const size = parameters.length;
  const ranges = parameters.map((_, index) =>
    paddedRange(
      sets.flatMap(({ columns }) => bulk(columns[index] ?? [])),
      1e-9,
    ),
  );
  const [leftPercent, bottomPercent, gapPercent] = [10, 10, 2];
  const width = (99 - leftPercent) / size;
  const height = (99 - bottomPercent) / size;
  const grid: object[] = [];
  const xAxis: XAXisComponentOption[] = [];
  const yAxis: YAXisComponentOption[] = [];
  const series: SeriesOption[] = [];

  const axis = (parameter: number, labelled: boolean): object => {
    const base = valueAxis(labelled ? (parameters[parameter] ?? '') : '');
    return {
      ...base,
      ...ranges[parameter],
      gridIndex: grid.length,
      splitNumber: 3,
      axisLabel: { ...base.axisLabel, show: labelled },
    };
  };
  for (let row = 0; row < size; row++) {
    for (let column = 0; column <= row; column++) {
      xAxis.push(axis(column, row === size - 1));
      yAxis.push(
        row === column
          ? { gridIndex: grid.length, show: false, min: 0, max: 1.05 }
          : { ...axis(row, column === 0), nameGap: 48 },
      );
      for (const [index, { name, columns, colour }] of sets.entries()) {
        const [x = [], y = []] = [columns[column], columns[row]];
        const shared = {
          name,
          color: palette.series(colour ?? index),
          xAxisIndex: grid.length,
          yAxisIndex: grid.length,
          silent: true,
          z: 2 + index,
        };
        series.push(
          row === column
            ? {
                ...shared,
                type: 'line',
                symbol: 'none',
                data: histogramOutline(x),
                lineStyle: { width: 1.3 },
                areaStyle: { opacity: 0.15 },
              }
            : {
                ...shared,
                type: 'scatter',
                symbolSize: 2.2,
                large: true,
                largeThreshold: 1,
                itemStyle: { opacity: 0.6 },
                data: x.map((value, i) => [value, y[i] ?? 0]),
              },
        );
      }
      grid.push({
        left: `${leftPercent + column * width}%`,
        top: `${1 + row * height}%`,
        width: `${width - gapPercent}%`,
        height: `${height - gapPercent}%`,
        outerBoundsMode: 'none',
      });
    }
  }
  return {
    grid,
    xAxis,
    yAxis,
    series,
    legend: { orient: 'vertical', left: 'auto', right: 10, top: 10, icon: 'roundRect', selectedMode: false },
  };
}
