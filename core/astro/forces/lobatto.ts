// Lobatto's rule on [−1, 1]: its nodes include both ends, and n of them integrate degree 2n − 3 exactly.

export const NODE_COUNT = 16;
const DEGREE = NODE_COUNT - 1;

/** Legendre's polynomials of degrees 0 to `NODE_COUNT`. */
function legendre(x: number): number[] {
  const values = [1, x];
  for (let n = 1; n < NODE_COUNT; n++)
    values.push(((2 * n + 1) * x * values[n] - n * values[n - 1]) / (n + 1));
  return values;
}

/** Ascending. */
export const PLACES = Float64Array.from({ length: NODE_COUNT }, (_, j) => {
  let x = -Math.cos((Math.PI * j) / DEGREE);
  for (let step = 0; step < 12; step++) {
    const p = legendre(x);
    x -= (x * p[DEGREE] - p[DEGREE - 1]) / (NODE_COUNT * p[DEGREE]);
  }
  return x;
});

const AT_NODES = Array.from(PLACES, legendre);

export const WEIGHTS = Float64Array.from(AT_NODES, (p) => 2 / (DEGREE * NODE_COUNT * p[DEGREE] ** 2));

/** For interpolating between the nodes in barycentric form. */
export const BARYCENTRIC = Float64Array.from(AT_NODES, (p) => 1 / p[DEGREE]);

/** The integral from −1 to node i of the polynomial that is 1 at node j and 0 at the others. */
export function partialWeight(i: number, j: number): number {
  let total = (PLACES[i] + 1) / 2;
  for (let n = 1; n <= DEGREE; n++) {
    const norm = n < DEGREE ? 2 : (2 * (2 * n + 1)) / DEGREE;
    total += (AT_NODES[j][n] * (AT_NODES[i][n + 1] - AT_NODES[i][n - 1])) / norm;
  }
  return WEIGHTS[j] * total;
}
