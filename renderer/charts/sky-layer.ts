import type { SeriesOption } from './echarts';

export interface Direction {
  raDeg: number;
  decDeg: number;
}

export interface SkyLayer {
  name: string;
  /** `track`: joined marks. `points`: marks. `target`: a ring. `cloud`: faint samples. `path`: a dashed line. */
  kind: 'track' | 'points' | 'target' | 'cloud' | 'path';
  points: readonly (Direction & { label?: string })[];
  /** An index into the palette's series, or grey. The layer's own index unless given. */
  colour?: number | 'faint';
  /** Left out when the view is fitted to the data. */
  background?: boolean;
}

export function layerStyle(kind: SkyLayer['kind'], colour: string): SeriesOption {
  switch (kind) {
    case 'cloud':
      return {
        type: 'scatter',
        symbolSize: 3,
        large: true,
        largeThreshold: 50,
        silent: true,
        itemStyle: { opacity: 0.45 },
      };
    case 'target':
      return {
        type: 'scatter',
        symbolSize: 11,
        z: 5,
        itemStyle: { color: 'transparent', borderColor: colour, borderWidth: 2.5, opacity: 1 },
      };
    case 'points':
      return { type: 'scatter', symbolSize: 6, z: 3 };
    case 'path':
      return { type: 'line', symbol: 'none', silent: true, lineStyle: { width: 1, type: 'dashed' } };
    case 'track':
      return { type: 'line', symbol: 'circle', symbolSize: 6, showAllSymbol: true, z: 4 };
  }
}
