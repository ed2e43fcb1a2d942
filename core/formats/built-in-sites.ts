import { DEG, EARTH_FLATTENING, EARTH_RADIUS_KM } from '../astro/constants';
import type { ListedSite } from './types';

/** The Minor Planet Center gives a site's distance from the axis and from the equator in Earth radii. */
export function siteFromParallax(
  code: string,
  name: string,
  place: readonly [lonDeg: number, cos: number, sin: number],
): ListedSite {
  const [lonDeg, cos, sin] = place;
  const eccentricity2 = EARTH_FLATTENING * (2 - EARTH_FLATTENING);
  let latRad = Math.atan2(sin, cos);
  let normal = 1;
  // Each pass gains two digits.
  for (let pass = 0; pass < 6; pass++) {
    normal = 1 / Math.sqrt(1 - eccentricity2 * Math.sin(latRad) ** 2);
    latRad = Math.atan2(sin + eccentricity2 * normal * Math.sin(latRad), cos);
  }
  const height = cos * Math.cos(latRad) + sin * Math.sin(latRad) - 1 / normal;
  return {
    code,
    name,
    scheme: 'mpc',
    latDeg: Number((latRad / DEG).toFixed(6)),
    lonDeg: Number((lonDeg > 180 ? lonDeg - 360 : lonDeg).toFixed(6)),
    heightM: Math.round(height * EARTH_RADIUS_KM * 1000),
  };
}

/** Survey telescopes whose places the Minor Planet Center gives to about 6 m, under its codes. */
export const BUILT_IN_SITES: readonly ListedSite[] = [
  {
    code: 'X05',
    name: 'Rubin Observatory',
    scheme: 'mpc',
    latDeg: -30.2446,
    lonDeg: -70.74942,
    heightM: 2684,
  },
  siteFromParallax('W84', 'DECam, Cerro Tololo', [289.19358, 0.865572, -0.499793]),
  siteFromParallax('I41', 'ZTF, Palomar', [243.14022, 0.836322, 0.546875]),
  siteFromParallax('F51', 'Pan-STARRS 1', [203.74409, 0.936241, 0.351543]),
  siteFromParallax('F52', 'Pan-STARRS 2', [203.74409, 0.936239, 0.351545]),
  siteFromParallax('T05', 'ATLAS, Haleakala', [203.74299, 0.936236, 0.351547]),
  siteFromParallax('T08', 'ATLAS, Mauna Loa', [204.42395, 0.94329, 0.332467]),
  siteFromParallax('M22', 'ATLAS, Sutherland', [20.81059, 0.845564, -0.532612]),
  siteFromParallax('W68', 'ATLAS, Rio Hurtado', [289.23502, 0.862845, -0.504269]),
  siteFromParallax('T09', 'Subaru, Maunakea', [204.52396, 0.941711, 0.337239]),
  siteFromParallax('G96', 'Mount Lemmon Survey', [249.21128, 0.845107, 0.533611]),
  siteFromParallax('703', 'Catalina Sky Survey', [249.26736, 0.845311, 0.533211]),
  siteFromParallax('J04', 'ESA Optical Ground Station, Tenerife', [343.48818, 0.881471, 0.471466]),
  siteFromParallax('026', 'Zimmerwald', [7.46511, 0.684884, 0.726402]),
  siteFromParallax('Q55', 'SkyMapper, Siding Spring', [149.06142, 0.855643, -0.516191]),
];
