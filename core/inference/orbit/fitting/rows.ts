// One track's measurements against an orbit, as the rows of a linear system with independent unit errors.
import { EARTH_RATE_RAD_S } from '../../../astro/constants';
import { DEPARTURE_WIDTH } from '../../../astro/departure';
import { Ellipse } from '../../../astro/kepler';
import { DIM } from '../../matrix';
import { FIRST_AXIS, NODE, SECOND_AXIS, type PreparedTrack } from '../track/prepare';
import { Sight } from './sight';

/** A row: its derivatives by the elements at the track's time and by Cr·A/m, then computed minus observed. */
export const MISS = DIM;
export const ROW = DIM + 1;

const ellipse = new Ellipse();
const sight = new Sight();
const osculating = new Float64Array(6);

export class Rows {
  values = new Float64Array(32 * ROW);
  /** Where the rows of the last track end. */
  end = 0;
  /** How much further the Earth has turned than the nodes say. */
  spinRad = -0;
  /** What the forces add to the elements at each node, and how far Cr·A/m is from that for which they do. */
  departures: Float64Array | null = null;
  lighter = -0;

  /** Call before the first track of an orbit, so that results never depend on an earlier one. */
  begin(x: Float64Array): boolean {
    return ellipse.set(x);
  }

  /**
   * `local` are the Kepler elements at the track's time, and its first node has `departures[from]`.
   * False if there is no ellipse, or it lies behind the observer.
   */
  fill(track: PreparedTrack, local: Float64Array, from: number, withDerivatives: boolean): boolean {
    const { nodes, shared } = track;
    const { departures, lighter } = this;
    const end = (this.end = (2 * ROW * nodes.length) / NODE);
    if (end > this.values.length) this.values = new Float64Array(2 * end);
    const { values } = this;
    sight.spinRad = this.spinRad;
    if (!departures && !ellipse.adjust(local)) return false;
    for (let at = 0, row = 0; row < end; at += NODE, row += 2 * ROW, from += DEPARTURE_WIDTH) {
      const sweptRad = EARTH_RATE_RAD_S * (nodes[at] - track.time);
      let lambdaRad = local[3];
      if (departures) {
        for (let i = 0; i < 6; i++)
          osculating[i] = local[i] + departures[from + i] + lighter * departures[from + 6 + i];
        if (!ellipse.adjust(osculating)) return false;
        lambdaRad = osculating[3];
      }
      ellipse.solve(lambdaRad + local[0] * sweptRad);
      sight.look(ellipse, nodes, at);
      if (isBehind(nodes, at + FIRST_AXIS, at + SECOND_AXIS)) return false;
      values[row + MISS] = sight.first;
      values[row + ROW + MISS] = sight.second;
      if (!withDerivatives) continue;
      sight.differentiate(ellipse, nodes, at);
      for (let axis = 0, to = row; axis < 2; axis++, to += ROW) {
        const by = axis ? sight.secondBy : sight.firstBy;
        let byLightness = 0;
        for (let i = 0; departures && i < 6; i++) byLightness += by[i] * departures[from + 6 + i];
        for (let i = 0; i < 6; i++) values[to + i] = by[i];
        values[to] += by[3] * sweptRad;
        values[to + 6] = byLightness;
      }
    }
    for (let at = 0; at < shared.length; at += end / ROW) {
      for (let column = withDerivatives ? 0 : MISS; column < ROW; column++) {
        let along = 0;
        for (let i = column, j = at; i < end; i += ROW) along += shared[j++] * values[i];
        for (let i = column, j = at; i < end; i += ROW) values[i] -= along * shared[j++];
      }
    }
    return true;
  }

  get chi2(): number {
    let total = 0;
    for (let at = MISS; at < this.end; at += ROW) total += this.values[at] * this.values[at];
    return total;
  }
}

/** The two axes' cross product is the observed direction. The opposite one has small offsets too. */
function isBehind(node: Float64Array, a: number, b: number): boolean {
  const x = node[a + 1] * node[b + 2] - node[a + 2] * node[b + 1];
  const y = node[a + 2] * node[b] - node[a] * node[b + 2];
  const z = node[a] * node[b + 1] - node[a + 1] * node[b];
  return x * sight.ux + y * sight.uy + z * sight.uz < 0;
}
