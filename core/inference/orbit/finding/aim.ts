import { meanLongitudeAt, type Ellipse } from '../../../astro/kepler';
import type { Attributable } from '../track/prepare';

/**
 * Where a line of sight passes an orbit, whenever the object is there. This needs no solution of
 * Kepler's equation, and leaves the count of revolutions open.
 */
export class Aim {
  rangeKm = 0.5;
  radiusKm = 0.5;
  /** The angle, from the Earth's centre, by which the line misses the orbit's plane. */
  offPlaneRad = 0.5;
  /** Of the true longitude there. */
  cos = 0.5;
  sin = 0.5;

  /** False as soon as the line is known to miss the plane by more than `toleranceRad`. */
  at(ellipse: Ellipse, { direction: u, siteKm: site }: Attributable, toleranceRad: number): boolean {
    const { h, k, aKm } = ellipse;
    const uw = u[0] * ellipse.wx + u[1] * ellipse.wy + u[2] * ellipse.wz;
    const siteW = site[0] * ellipse.wx + site[1] * ellipse.wy + site[2] * ellipse.wz;
    const e = Math.sqrt(h * h + k * k);
    const rise = u[0] * site[0] + u[1] * site[1] + u[2] * site[2];
    const aside2 = site[0] * site[0] + site[1] * site[1] + site[2] * site[2] - rise * rise;
    // The miss is uw + lever / radius, to first order in the parallax.
    const lever = siteW - rise * uw;
    const nearest = uw + lever / (aKm * (1 - e));
    const farthest = uw + lever / (aKm * (1 + e));
    const margin = toleranceRad * 1.1 + 0.002;
    if (Math.min(nearest, farthest) > margin || Math.max(nearest, farthest) < -margin) return false;
    const uf = u[0] * ellipse.fx + u[1] * ellipse.fy + u[2] * ellipse.fz;
    const ug = u[0] * ellipse.gx + u[1] * ellipse.gy + u[2] * ellipse.gz;
    const siteF = site[0] * ellipse.fx + site[1] * ellipse.fy + site[2] * ellipse.fz;
    const siteG = site[0] * ellipse.gx + site[1] * ellipse.gy + site[2] * ellipse.gz;
    let radiusKm = aKm;
    for (let pass = 0; pass < 5; pass++) {
      const rangeKm = (this.rangeKm = Math.sqrt(Math.max(0, radiusKm * radiusKm - aside2)) - rise);
      const x = siteF + rangeKm * uf;
      const y = siteG + rangeKm * ug;
      const per = 1 / Math.sqrt(x * x + y * y);
      this.cos = x * per;
      this.sin = y * per;
      this.offPlaneRad = (siteW + rangeKm * uw) / radiusKm;
      const before = radiusKm;
      radiusKm = (aKm * ellipse.b * ellipse.b) / (1 + k * this.cos + h * this.sin);
      if (Math.abs(radiusKm - before) < 0.02 * before) break;
    }
    this.radiusKm = radiusKm;
    return this.rangeKm > 0 && Math.abs(this.offPlaneRad) < toleranceRad;
  }

  meanLongitudeRad({ aKm, h, k }: Ellipse): number {
    return meanLongitudeAt(this.radiusKm * this.cos, this.radiusKm * this.sin, aKm, h, k);
  }
}
