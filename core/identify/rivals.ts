// Known objects are shared out among ours by belief propagation (Williams and Lau 2014), so that in a
// crowded slot a satellite that plainly is one of our objects no longer competes for the others.

export interface Claim {
  object: number;
  knownId: string;
  lnOdds: number;
}

/** The chance that two of our objects, never seen at one time, are one that the linker left apart. */
const LEFT_APART = 0.02;
/** Keeps sums of odds finite; ratios among one object's claims are kept. */
const LARGEST_LN_ODDS = 60;
const ROUNDS = 50;

function groupsOf(claims: readonly Claim[], key: 'object' | 'knownId'): number[][] {
  const groups = new Map<number | string, number[]>();
  claims.forEach((claim, index) => groups.set(claim[key], [...(groups.get(claim[key]) ?? []), index]));
  return [...groups.values()];
}

/** The probability of each claim. What an object's claims leave over is the chance that it is uncatalogued. */
export function settleClaims(
  claims: readonly Claim[],
  seenTogether: (a: number, b: number) => boolean,
): number[] {
  const byObject = groupsOf(claims, 'object');
  const odds = claims.map(() => 0);
  for (const own of byObject) {
    const excess = Math.max(0, ...own.map((at) => claims[at].lnOdds - LARGEST_LN_ODDS));
    for (const at of own) odds[at] = Math.exp(claims[at].lnOdds - excess);
  }
  const rivals = claims.map((): { at: number; tolerance: number }[] => []);
  for (const shared of groupsOf(claims, 'knownId')) {
    for (const mine of shared) {
      rivals[mine] = shared
        .filter((at) => at !== mine)
        .map((at) => ({
          at,
          tolerance: seenTogether(claims[mine].object, claims[at].object) ? 0 : LEFT_APART,
        }));
    }
  }
  const free = claims.map(() => 1);
  const bids = claims.map(() => 0);
  const oddsBesides = (own: number[], left: number): number =>
    own.reduce((sum, at) => (at === left ? sum : sum + odds[at] * free[at]), 1);
  for (let round = 0; round < ROUNDS; round++) {
    for (const own of byObject) for (const at of own) bids[at] = odds[at] / oddsBesides(own, at);
    rivals.forEach((others, mine) => {
      const total = others.reduce((sum, { at }) => sum + bids[at], 1);
      free[mine] = others.reduce((sum, { at, tolerance }) => sum + tolerance * bids[at], 1) / total;
    });
  }
  const probabilities = claims.map(() => 0);
  for (const own of byObject)
    for (const at of own) probabilities[at] = (odds[at] * free[at]) / oddsBesides(own, -1);
  return probabilities;
}
