import type { EChartsOption, EChartsType } from './echarts';
import type { Box } from './options';

/** The part of an axis in view, in per cent of its range. */
interface Span {
  start: number;
  end: number;
}

export type Zoom = readonly [x: Span, y: Span];

export const WHOLE: Zoom = [
  { start: 0, end: 100 },
  { start: 0, end: 100 },
];

export function zoomOption([x, y]: Zoom): EChartsOption['dataZoom'] {
  const shared = { type: 'inside', filterMode: 'none', throttle: 30 } as const;
  return [
    { ...shared, ...x, id: 'x', xAxisIndex: 0 },
    { ...shared, ...y, id: 'y', yAxisIndex: 0 },
  ];
}

/** The zoom after a `datazoom` event, which names only the axes that moved. */
export function zoomAfter(zoom: Zoom, event: unknown): Zoom {
  const { batch = [] } = event as { batch?: (Span & { dataZoomId?: string })[] };
  const moved = (id: string): Span | undefined => batch.find(({ dataZoomId }) => dataZoomId === id);
  const [x, y] = [moved('x') ?? zoom[0], moved('y') ?? zoom[1]];
  return [
    { start: x.start, end: x.end },
    { start: y.start, end: y.end },
  ];
}

export function applyZoom(chart: EChartsType, [x, y]: Zoom): void {
  chart.dispatchAction({
    type: 'dataZoom',
    batch: [
      { dataZoomId: 'x', ...x },
      { dataZoomId: 'y', ...y },
    ],
  });
}

function adjust({ start, end }: Span, scale: number, shift: number): Span {
  const width = Math.min(100, (end - start) * scale);
  const from = Math.max(0, Math.min(100 - width, (start + end - width) / 2 + shift * width));
  return { start: from, end: from + width };
}

/** The zoom that a key asks for, if it is one of + − 0 and the arrows. */
export function zoomForKey([x, y]: Zoom, key: string, xInverted: boolean): Zoom | undefined {
  const right = xInverted ? -0.2 : 0.2;
  const moves: Record<string, [scale: number, dx: number, dy: number]> = {
    '+': [0.6, 0, 0],
    '=': [0.6, 0, 0],
    '-': [1 / 0.6, 0, 0],
    '0': [Infinity, 0, 0],
    ArrowRight: [1, right, 0],
    ArrowLeft: [1, -right, 0],
    ArrowUp: [1, 0, 0.2],
    ArrowDown: [1, 0, -0.2],
  };
  const move = moves[key];
  return move && [adjust(x, move[0], move[1]), adjust(y, move[0], move[2])];
}

export interface Range {
  min: number;
  max: number;
}

/** The part of the axes' ranges that is in view. */
export function zoomedBox([x, y]: Zoom, [xRange, yRange]: Range[]): Box {
  const at = ({ min, max }: Range, percent: number): number => min + ((max - min) * percent) / 100;
  return {
    xMin: at(xRange, x.start),
    xMax: at(xRange, x.end),
    yMin: at(yRange, y.start),
    yMax: at(yRange, y.end),
  };
}
