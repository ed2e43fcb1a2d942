// What is in orbit, as a mixture. A *shape* is a Gaussian in mean motion and eccentricity vector, which a
// fit uses as its regulariser. A *component* is a shape with a distribution of orbit planes and an
// expected number of objects; the numbers here are only where the learning starts.
import { GEO_RADIUS_KM } from '../../astro/constants';
import type { MotionName } from './motions';

/** A circle blurred by a round Gaussian; with no radius, just the Gaussian. */
export interface Ring {
  radius: number;
  sd: number;
}

/** In (p, q), where 0.01 is 1.15° of inclination, about the equator of date or the Laplace plane. */
export interface Planes extends Ring {
  about: 'equator' | 'laplace';
}

/** The plane about which uncontrolled GEO orbits precess in 53 years is inclined by 7.4°, with node 0. */
export const LAPLACE_Q = 0.0645;

const PLANES = {
  equator: { about: 'equator', radius: 0, sd: 0.0005 },
  nearEquator: { about: 'equator', radius: 0, sd: 0.005 },
  thinRing: { about: 'laplace', radius: 0.064, sd: 0.006 },
  ring: { about: 'laplace', radius: 0.064, sd: 0.018 },
  wideRing: { about: 'laplace', radius: 0.064, sd: 0.045 },
  low: { about: 'equator', radius: 0, sd: 0.12 },
  navigation: { about: 'equator', radius: 0.56, sd: 0.06 },
  any: { about: 'equator', radius: 0, sd: 0.38 },
} satisfies Record<string, Planes>;

/** Gaussians in Cr·A/m (m²/kg), each cut at zero: intact craft, fragments, thin pieces, foil. */
export const AREA_TO_MASS = [
  { mean: 0.02, sd: 0.02 },
  { mean: 0.08, sd: 0.15 },
  { mean: 0.3, sd: 1.2 },
  { mean: 2, sd: 11 },
];

export interface Shape {
  name: string;
  /** The next wider shape, from whose fit this one's starts. */
  parent?: string;
  nu: number;
  nuSd: number;
  /** Of h and of k. */
  eSd: number;
  /** The weights of `AREA_TO_MASS`. */
  areaToMass: number[];
  /** How its objects depart from the force model. */
  motion: MotionName;
  /** Planes so narrow that the fit must know of them. */
  pinned?: Planes;
  /** Whether its orbits lie far from GEO, where one track's posterior is far from Gaussian. */
  broad?: boolean;
}

export interface Component {
  name: string;
  family: string;
  shape: string;
  planes: Planes;
  count: number;
  /** Takes the place of the shape's Gaussian, for orbits of about one large eccentricity. */
  eccentric?: Ring & { nu: number; nuSd: number };
}

const nearGeo = (aboveKm: number, sdKm: number): { nu: number; nuSd: number } => ({
  nu: 1 - (1.5 * aboveKm) / GEO_RADIUS_KM,
  nuSd: (1.5 * sdKm) / GEO_RADIUS_KM,
});

const INTACT = [0.97, 0.027, 0.003, 0];
const MOSTLY_INTACT = [0.7, 0.25, 0.045, 0.005];
const BROKEN = [0.15, 0.6, 0.2, 0.05];

/** Gives every shape every field, in one order, so that V8 gives them one layout. */
function shape({ name, parent, nu, nuSd, eSd, areaToMass, motion, pinned, broad = false }: Shape): Shape {
  return { name, parent, nu, nuSd, eSd, areaToMass, motion, pinned, broad };
}

/** The index of the widest shape, under either prior. */
export const WIDEST = 0;

/** Stored fits name a shape by its place here, so a new one goes last. */
const SHAPES: Shape[] = [
  { name: 'any', nu: 1.6, nuSd: 0.7, eSd: 0.4, areaToMass: MOSTLY_INTACT, broad: true, motion: 'eccentric' },
  {
    name: 'navigation',
    parent: 'any',
    nu: 1.95,
    nuSd: 0.25,
    eSd: 0.01,
    areaToMass: INTACT,
    broad: true,
    motion: 'navigation',
  },
  {
    name: 'scattered',
    parent: 'any',
    ...nearGeo(0, 3500),
    eSd: 0.16,
    areaToMass: [0.2, 0.3, 0.2, 0.3],
    motion: 'light',
  },
  {
    name: 'light',
    parent: 'scattered',
    ...nearGeo(0, 450),
    eSd: 0.13,
    areaToMass: [0.02, 0.03, 0.15, 0.8],
    motion: 'light',
  },
  {
    name: 'fast-fragment',
    parent: 'scattered',
    ...nearGeo(100, 1700),
    eSd: 0.04,
    areaToMass: BROKEN,
    motion: 'fragment',
  },
  {
    name: 'fragment',
    parent: 'fast-fragment',
    ...nearGeo(100, 600),
    eSd: 0.013,
    areaToMass: BROKEN,
    motion: 'fragment',
  },
  {
    name: 'graveyard',
    parent: 'fragment',
    ...nearGeo(200, 250),
    eSd: 0.0025,
    areaToMass: MOSTLY_INTACT,
    motion: 'drifting',
  },
  {
    name: 'librating',
    parent: 'graveyard',
    ...nearGeo(0, 25),
    eSd: 0.0012,
    areaToMass: MOSTLY_INTACT,
    motion: 'drifting',
  },
  {
    name: 'inclined',
    parent: 'librating',
    ...nearGeo(1, 2.5),
    eSd: 0.0004,
    areaToMass: INTACT,
    motion: 'station-kept',
  },
  {
    name: 'station',
    parent: 'inclined',
    ...nearGeo(1, 2.5),
    eSd: 0.00022,
    areaToMass: INTACT,
    motion: 'station-kept',
    pinned: PLANES.equator,
  },
  {
    name: 'round-navigation',
    parent: 'navigation',
    nu: 1.95,
    nuSd: 0.25,
    eSd: 0.0006,
    areaToMass: INTACT,
    broad: true,
    motion: 'navigation',
  },
];

export const POPULATION_SHAPES = SHAPES.map(shape);

type Counts = Partial<Record<keyof typeof PLANES, number>>;

function components(
  family: string,
  name: string,
  counts: Counts,
  orbits?: Component['eccentric'],
): Component[] {
  return (Object.entries(counts) as [keyof typeof PLANES, number][]).map(([planes, count]) => ({
    name: `${name}/${planes}`,
    family,
    shape: orbits ? 'any' : name,
    planes: PLANES[planes],
    count,
    eccentric: orbits,
  }));
}

const eccentric = (name: string, orbits: Component['eccentric'], counts: Counts): Component[] =>
  components('broad', name, counts, orbits);

export const POPULATION_COMPONENTS: Component[] = [
  ...components('station-kept', 'station', { equator: 400 }),
  ...components('station-kept', 'inclined', {
    equator: 60,
    nearEquator: 40,
    thinRing: 150,
    low: 10,
    any: 20,
  }),
  ...components('drifting', 'librating', { equator: 15, nearEquator: 10, thinRing: 180, ring: 40, any: 20 }),
  ...components('drifting', 'graveyard', {
    equator: 5,
    nearEquator: 10,
    thinRing: 500,
    ring: 150,
    low: 20,
    any: 15,
  }),
  ...components('fragment', 'fragment', { thinRing: 200, ring: 500, wideRing: 100, any: 20 }),
  ...components('fragment', 'fast-fragment', { thinRing: 50, ring: 300, wideRing: 150, any: 20 }),
  ...components('fragment', 'scattered', { wideRing: 60, any: 40 }),
  ...components('light', 'light', { ring: 80, wideRing: 150, any: 15 }),
  ...components('broad', 'navigation', { navigation: 130, any: 20 }),
  ...components('broad', 'round-navigation', { navigation: 170 }),
  ...components('broad', 'any', { low: 100, any: 200 }),
  ...eccentric(
    'transfer',
    { nu: 2.25, nuSd: 0.25, radius: 0.715, sd: 0.025 },
    { low: 500, navigation: 300, any: 100 },
  ),
  ...eccentric('raised', { nu: 1.85, nuSd: 0.2, radius: 0.48, sd: 0.06 }, { low: 120, any: 30 }),
];

/** The flat prior's limits. */
export const FLAT = { lowKm: 35000, highKm: 50000, e: 0.8 };

/** Gaussians of about the flat prior's extent stand in for it in a fit; sampling uses the exact one. */
export const FLAT_SHAPE: Shape = {
  name: 'flat',
  nu: 1.02,
  nuSd: 0.17,
  eSd: 0.42,
  areaToMass: BROKEN,
  motion: 'light',
  broad: true,
};

export const FLAT_COMPONENT: Component = {
  name: 'flat',
  family: 'flat',
  shape: 'flat',
  planes: { about: 'equator', radius: 0, sd: 0.65 },
  count: 20000,
};

/** False tracks are counted like objects spread evenly over the sky, with these rates. */
export const CLUTTER = { name: 'clutter', count: 100, rateArcsecS: 20 };
