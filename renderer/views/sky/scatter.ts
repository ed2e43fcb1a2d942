// A scatter plot of up to some 100,000 items. Each colour is one series in ECharts' bulk mode.
import type { SeriesOption } from '../../charts/echarts';
import type { Box } from '../../charts/options';
import type { Palette } from '../../charts/theme';

export interface Points {
  /** The items on show, as indices into the arrays. */
  items: number[];
  x: ArrayLike<number>;
  y: ArrayLike<number>;
  /** Where each item's streak ends, if it has one. */
  end?: { x: ArrayLike<number>; y: ArrayLike<number> };
}

export interface Colouring {
  colours: (palette: Palette) => string[];
  /** An index into `colours`. Later colours are drawn on top. */
  of: (item: number) => number;
}

/** `items` maps a point that ECharts reports back to its item. */
export interface Layer {
  series: SeriesOption;
  items: number[];
}

/** ECharts fills marks under 4 px as plain squares, many times faster than circles. */
const QUICK_MARK_PX = 3.4;
const MOST_ROUND_MARKS = 1500;
const MOST_STREAKS = 2500;

function marks(
  { x, y }: Points,
  items: number[],
  style: { color: string; size: number; opacity: number; z: number },
): Layer {
  const data = new Float64Array(2 * items.length);
  items.forEach((item, index) => {
    data[2 * index] = x[item];
    data[2 * index + 1] = y[item];
  });
  const { color, size, opacity, z } = style;
  const series = {
    type: 'scatter',
    data,
    dimensions: ['x', 'y'],
    large: true,
    largeThreshold: 1,
    progressive: 0,
    symbolSize: size,
    itemStyle: { color, opacity },
    z,
  };
  return { series: series as SeriesOption, items };
}

function streaks(
  { x, y, end }: Points,
  items: number[],
  lineStyle: { color: string; opacity: number },
): Layer[] {
  if (!end) return [];
  const data = Float64Array.from(items.flatMap((item) => [2, x[item], y[item], end.x[item], end.y[item]]));
  const series = {
    type: 'lines',
    coordinateSystem: 'cartesian2d',
    polyline: true,
    data,
    large: true,
    largeThreshold: 1,
    progressive: 0,
    silent: true,
    lineStyle: { ...lineStyle, width: 1.5 },
  };
  return [{ series: series as SeriesOption, items }];
}

/** With a selection, the rest fades. Streaks are drawn only while few enough are in view to be told apart. */
export function scatterLayers(
  points: Points,
  look: { colouring: Colouring; palette: Palette; isSelected: (item: number) => boolean; streaked: number[] },
): Layer[] {
  const { colouring, palette, isSelected, streaked } = look;
  const selected = points.items.filter(isSelected);
  const opacity = selected.length > 0 ? 0.4 : 0.9;
  const size = (count: number, round: number): number => (count > MOST_ROUND_MARKS ? QUICK_MARK_PX : round);
  const ring = selected.length > 0 && selected.length <= MOST_ROUND_MARKS;
  const layers = colouring.colours(palette).flatMap((color, index) => {
    const inColour = (items: number[]): number[] => items.filter((item) => colouring.of(item) === index);
    return [
      ...streaks(points, inColour(streaked), { color, opacity }),
      ...streaks(points, inColour(streaked).filter(isSelected), { color, opacity: 1 }),
      marks(points, inColour(points.items), { color, opacity, z: 2, size: size(points.items.length, 5) }),
      marks(points, inColour(selected), { color, opacity: 1, z: 4, size: size(selected.length, 6) }),
    ];
  });
  if (ring) layers.push(marks(points, selected, { color: palette.text, opacity: 1, z: 3, size: 9 }));
  return layers.filter(({ items }) => items.length > 0);
}

export function itemsInBox({ items, x, y }: Points, box: Box): number[] {
  return items.filter(
    (item) => x[item] >= box.xMin && x[item] <= box.xMax && y[item] >= box.yMin && y[item] <= box.yMax,
  );
}

/** The items whose streaks are worth drawing in a view. */
export function streaksInView(points: Points, view: Box | undefined): number[] {
  const items = view ? itemsInBox(points, view) : points.items;
  return points.end && items.length <= MOST_STREAKS ? items : [];
}
