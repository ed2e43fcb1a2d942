// The coordinates of a sky plot.
import { DEG } from '../../core/astro/constants';
import { bulkRange } from '../lib/stats';
import { turnDeg, unwrapper, wrapDeg } from './angles';
import { tickLabel, valueAxis } from './options';
import type { Direction, SkyLayer } from './sky-layer';

type Coordinate = (point: Direction) => number;

interface SkyFrame {
  x: Coordinate;
  y: Coordinate;
  xAxis: ReturnType<typeof valueAxis>;
  yAxis: ReturnType<typeof valueAxis>;
  /** The least range of an axis, in its own unit. */
  narrowest: number;
}

/** The view is fitted to a cloud without this share of each tail. */
const CLOUD_TAIL = 0.03;

/** The ends of each layer that the view is fitted to. */
export function extent(layers: readonly SkyLayer[], coordinate: Coordinate): number[] {
  return layers.flatMap(({ points, kind, background }) =>
    background ? [] : bulkRange(points.map(coordinate), kind === 'cloud' ? CLOUD_TAIL : 0),
  );
}

export function equatorialFrame(layers: readonly SkyLayer[]): SkyFrame {
  const unwrap = unwrapper(
    layers.flatMap(({ points, background }) => (background ? [] : points.map(({ raDeg }) => raDeg))),
  );
  return {
    x: ({ raDeg }) => unwrap(raDeg),
    y: ({ decDeg }) => decDeg,
    xAxis: valueAxis('Right ascension (°)', (value) => tickLabel(wrapDeg(value))),
    yAxis: valueAxis('Declination (°)'),
    narrowest: 0.01,
  };
}

/** Angles on the sky from an origin, in the unit that suits their size. */
export function offsetFrame(layers: readonly SkyLayer[], origin: Direction): SkyFrame {
  const eastDeg: Coordinate = ({ raDeg }) => turnDeg(raDeg, origin.raDeg) * Math.cos(origin.decDeg * DEG);
  const northDeg: Coordinate = ({ decDeg }) => decDeg - origin.decDeg;
  const reachDeg = Math.max(0, ...[...extent(layers, eastDeg), ...extent(layers, northDeg)].map(Math.abs));
  const [unit, perDeg] = reachDeg > 2 ? ['°', 1] : reachDeg > 2 / 60 ? ['′', 60] : ['″', 3600];
  return {
    x: (point) => perDeg * eastDeg(point),
    y: (point) => perDeg * northDeg(point),
    xAxis: valueAxis(`Offset to the east (${unit})`),
    yAxis: valueAxis(`Offset to the north (${unit})`),
    narrowest: (10 / 3600) * perDeg,
  };
}
