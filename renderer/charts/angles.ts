/** An angle in [0, 360). */
export function wrapDeg(angleDeg: number): number {
  return ((angleDeg % 360) + 360) % 360;
}

/** The turn from `fromDeg` to `angleDeg`, in [−180, 180). */
export function turnDeg(angleDeg: number, fromDeg = 0): number {
  return wrapDeg(angleDeg - fromDeg + 180) - 180;
}

/** Moves the seam of a circular axis into the data's widest gap, so that a plot runs on across 0°. */
export function unwrapper(anglesDeg: Iterable<number>): (angleDeg: number) => number {
  const occupied = new Uint8Array(360);
  for (const angle of anglesDeg) occupied[Math.floor(wrapDeg(angle))] = 1;
  let seamDeg = 0;
  let widest = 0;
  let gap = 0;
  for (let degree = 0; degree < 720; degree++) {
    gap = occupied[degree % 360] ? 0 : gap + 1;
    if (gap > widest) {
      widest = gap;
      seamDeg = (degree + 1 - gap / 2) % 360;
    }
  }
  return (angleDeg) => seamDeg + wrapDeg(angleDeg - seamDeg);
}
