// A track belongs to one pointing, but an object in the overlap of two fields runs straight on from one
// into the next. The telescope's moves show in the data: few of the other objects carry on across them.

/** Across a slew, fewer than this share of the objects carry on. */
const CARRYING_ON = 0.35;
/** Objects needed before that share means anything. */
const ENOUGH_OBJECTS = 12;

/** `chains` list the exposures that each object was seen in, by ascending index into `exposures`. */
export function cutAtSlews<Step extends { exposure: number; sightings: unknown[] }>(
  chains: readonly Step[][],
  exposures: readonly { start: number; end: number }[],
): Step[][] {
  const seen = new Uint32Array(exposures.length);
  const crossing = new Uint32Array(exposures.length);
  for (const chain of chains) {
    for (const { exposure } of chain) seen[exposure]++;
    for (let at = chain[0].exposure; at < chain[chain.length - 1].exposure; at++) crossing[at]++;
  }
  // A survey repeats its rhythm, so pauses of one length are judged together: sparse fields cannot speak for themselves.
  const pools = new Map<number, { objects: number; crossing: number }>();
  const pauses = exposures.slice(1).map((next, at) => {
    const own = { objects: Math.max(seen[at], seen[at + 1]), crossing: crossing[at] };
    const halfSeconds = Math.round(2 * (next.start - exposures[at].end));
    const pool = pools.get(halfSeconds) ?? { objects: 0, crossing: 0 };
    pool.objects += own.objects;
    pool.crossing += own.crossing;
    pools.set(halfSeconds, pool);
    return [own, pool];
  });
  const isSlew = pauses.map((counts) =>
    counts.some((each) => each.objects >= ENOUGH_OBJECTS && each.crossing < CARRYING_ON * each.objects),
  );
  return chains.flatMap((chain) => {
    const pieces: Step[][] = [[]];
    const fewest = chain[0].sightings.length === 1 ? 2 : 1;
    chain.forEach((step, at) => {
      const slewed = at > 0 && isSlew.slice(chain[at - 1].exposure, step.exposure).includes(true);
      if (slewed && pieces[pieces.length - 1].length >= fewest && chain.length - at >= fewest)
        pieces.push([]);
      pieces[pieces.length - 1].push(step);
    });
    return pieces;
  });
}
