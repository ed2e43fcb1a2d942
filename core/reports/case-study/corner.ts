// The paper's corner plot: marginals on the diagonal, samples below it, and contours of the same samples above.
import { contours } from 'd3-contour';
import type { EChartsOption, SeriesOption } from 'echarts';
import { quantile } from '../../inference/numeric';
import { COLOURS } from '../chart';

export interface SampleSet {
  name: string;
  colour: string;
  /** One array of samples for each parameter. */
  columns: number[][];
}

interface Range {
  min: number;
  max: number;
}

type Point = [number, number];

export const CORNER_SIZE_PX = 912;
const MARGIN_PX = { left: 66, right: 8, top: 34, bottom: 52 };
const GAP_PX = 7;
const CELLS = 40;
/** The shares of the samples that the contours enclose. */
const ENCLOSED = [0.68, 0.95];

/** `marks` are orbits to be shown as dashed lines on the diagonal. `mostPoints` keeps the file small. */
export function cornerOption(plot: {
  names: string[];
  sets: SampleSet[];
  marks: number[][];
  mostPoints: number;
}): EChartsOption {
  const { names, sets, marks, mostPoints } = plot;
  const size = names.length;
  const ranges = names.map((_, j) => rangeOf(sets.flatMap(({ columns }) => columns[j])));
  const width = (CORNER_SIZE_PX - MARGIN_PX.left - MARGIN_PX.right) / size;
  const height = (CORNER_SIZE_PX - MARGIN_PX.top - MARGIN_PX.bottom) / size;
  const panels = names.flatMap((_, row) => names.map((_, column) => ({ row, column })));

  const axis = (parameter: number, gridIndex: number, labelled: boolean, nameGap: number): object => ({
    type: 'value',
    gridIndex,
    ...ranges[parameter],
    name: labelled ? names[parameter] : '',
    nameLocation: 'middle',
    nameGap,
    nameMoveOverlap: false,
    splitNumber: 2,
    splitLine: { show: false },
    axisLine: { show: false },
    axisTick: { show: false },
    axisLabel: { show: labelled, fontSize: 10, showMinLabel: false, showMaxLabel: false, hideOverlap: true },
  });
  const series = panels.flatMap(({ row, column }, index): SeriesOption[] => {
    const on = { xAxisIndex: index, yAxisIndex: index, silent: true };
    const line = { ...on, type: 'line', symbol: 'none' } as const;
    const drawn = sets.map(({ name, colour: color, columns }): SeriesOption => {
      const [x, y] = [columns[column], columns[row]];
      if (row === column) return { ...line, name, color, lineStyle: { width: 1.5 }, data: marginal(x) };
      if (row < column) return { ...line, name, color, lineStyle: { width: 1 }, data: outlines(x, y) };
      const every = Math.ceil(x.length / mostPoints);
      const data = x.flatMap((value, i) => (i % every === 0 ? [[value, y[i]]] : []));
      const dots = {
        symbolSize: 1.6,
        large: true,
        largeThreshold: 1,
        progressive: 0,
        itemStyle: { opacity: 0.6 },
      };
      return { ...on, type: 'scatter', name, color, data, ...dots };
    });
    const dashes = marks.map((mark): SeriesOption => ({
      ...line,
      color: COLOURS.ink,
      lineStyle: { width: 1, type: 'dashed' },
      data: [
        [mark[column], 0],
        [mark[column], 1.1],
      ],
    }));
    return row === column ? [...drawn, ...dashes] : drawn;
  });
  return {
    legend: { show: sets.length > 1, top: 0, icon: 'roundRect', data: sets.map(({ name }) => name) },
    grid: panels.map(({ row, column }) => ({
      show: true,
      left: MARGIN_PX.left + column * width,
      top: MARGIN_PX.top + row * height,
      width: width - GAP_PX,
      height: height - GAP_PX,
      outerBoundsMode: 'none',
    })),
    xAxis: panels.map(({ row, column }, index) => axis(column, index, row === size - 1, 28)),
    yAxis: panels.map(({ row, column }, index) =>
      row === column
        ? { gridIndex: index, show: false, min: 0, max: 1.1 }
        : axis(row, index, column === 0, 46),
    ),
    series,
  };
}

/** All but the farthest strays, with a margin. */
function rangeOf(values: number[], margin = 0.06): Range {
  const sorted = Float64Array.from(values).sort();
  const [low, high] = [quantile(sorted, 0.001), quantile(sorted, 0.999)];
  return { min: low - margin * (high - low), max: high + margin * (high - low) };
}

const cellOf = (value: number, { min, max }: Range): number =>
  Math.floor((CELLS * (value - min)) / (max - min));
const valueAt = (cell: number, { min, max }: Range): number => min + ((max - min) * cell) / CELLS;

/** The weights 1, 2, 1 over neighbours that lie `stride` apart. */
function blur(counts: number[], stride: number): number[] {
  return counts.map((count, i) => 2 * count + (counts[i - stride] ?? 0) + (counts[i + stride] ?? 0));
}

/** With a peak of 1, binned over its own range: the sets differ a hundredfold in width. */
function marginal(values: number[]): Point[] {
  const range = rangeOf(values);
  const counts = new Array<number>(CELLS).fill(0);
  for (const cell of values.map((value) => cellOf(value, range)))
    if (cell >= 0 && cell < CELLS) counts[cell]++;
  const smooth = blur(counts, 1);
  const peak = Math.max(...smooth);
  return smooth.map((count, cell) => [valueAt(cell + 0.5, range), count / peak]);
}

/** Closed rings, with a gap between each and the next. */
function outlines(x: number[], y: number[]): (Point | [null, null])[] {
  const [across, up] = [rangeOf(x, 0.15), rangeOf(y, 0.15)];
  const counts = new Array<number>(CELLS * CELLS).fill(0);
  x.forEach((value, i) => {
    const [column, row] = [cellOf(value, across), cellOf(y[i], up)];
    if (Math.min(column, row) >= 0 && Math.max(column, row) < CELLS) counts[row * CELLS + column]++;
  });
  const density = [1, CELLS, 1, CELLS].reduce(blur, counts);
  const descending = density.toSorted((a, b) => b - a);
  const total = descending.reduce((sum, value) => sum + value, 0);
  const levels = ENCLOSED.map((share) => {
    let enclosed = 0;
    return descending.find((value) => (enclosed += value) >= share * total) ?? 0;
  });
  return contours()
    .size([CELLS, CELLS])
    .thresholds(levels)(density)
    .flatMap(({ coordinates }) => coordinates.flat())
    .flatMap((ring) => [
      ...ring.map(([column, row]): Point => [valueAt(column, across), valueAt(row, up)]),
      [null, null] as [null, null],
    ]);
}
