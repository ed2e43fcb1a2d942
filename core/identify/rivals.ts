// Known objects are shared out among ours, so that in a crowded slot a satellite that plainly is one of
// our objects no longer competes for the others. Belief propagation (Williams and Lau 2014) does this for
// the whole sky, but turns a slight preference between two ways to name colocated satellites into
// certainty. So each object and its closest rivals are then summed exactly, given the beliefs of the rest.

export interface Claim {
  object: number;
  knownId: string;
  lnOdds: number;
}

/** A claim among the others on its known object. */
interface Contest extends Claim {
  odds: number;
  /** The odds that it puts to its rivals: against all else that its object may be. */
  bid: number;
  rivals: { contest: Contest; tolerance: number }[];
}

/** The chance that two of our objects, never seen at one time, are one that the linker left apart. */
const LEFT_APART = 0.02;
/** Keeps sums of odds finite; ratios among one object's claims are kept. */
const LARGEST_LN_ODDS = 60;
const ROUNDS = 50;
/** The rival objects that are summed exactly, and the claims of each that take part. */
const EXACT = { rivals: 4, claims: 4 };

function groupsOf<Key extends 'object' | 'knownId'>(
  contests: Contest[],
  key: Key,
): Map<Contest[Key], Contest[]> {
  const groups = new Map<Contest[Key], Contest[]>();
  for (const contest of contests) groups.set(contest[key], [...(groups.get(contest[key]) ?? []), contest]);
  return groups;
}

/** The factor by which the rivals' bids lower a claim's odds, leaving out those of the objects in `exact`. */
function room({ rivals }: Contest, exact: readonly number[] = []): number {
  let [tolerated, total] = [1, 1];
  for (const { contest, tolerance } of rivals) {
    if (exact.includes(contest.object)) continue;
    tolerated += tolerance * contest.bid;
    total += contest.bid;
  }
  return tolerated / total;
}

function propagateBeliefs(objects: Contest[][]): void {
  for (let round = 0; round < ROUNDS; round++) {
    const weights = objects.map((own) => own.map((contest) => contest.odds * room(contest)));
    objects.forEach((own, object) =>
      own.forEach((contest, at) => {
        contest.bid =
          contest.odds / weights[object].reduce((sum, weight, i) => (i === at ? sum : sum + weight), 1);
      }),
    );
  }
}

/** The objects that want most what this one wants, were each alone. */
function closestRivals(own: Contest[], byObject: Map<number, Contest[]>): number[] {
  const wish = ({ object, odds }: Contest): number =>
    odds / byObject.get(object)!.reduce((sum, contest) => sum + contest.odds, 1);
  const overlaps = new Map<number, number>();
  for (const mine of own) {
    for (const { contest } of mine.rivals)
      overlaps.set(contest.object, (overlaps.get(contest.object) ?? 0) + wish(mine) * wish(contest));
  }
  return [...overlaps]
    .sort((a, b) => b[1] - a[1])
    .slice(0, EXACT.rivals)
    .map(([object]) => object);
}

/** The probability of each of one object's claims. */
function sumExactly(own: Contest[], byObject: Map<number, Contest[]>): number[] {
  const rivals = closestRivals(own, byObject);
  const exact = [own[0].object, ...rivals];
  const others = rivals.map((object) => {
    const choices = byObject
      .get(object)!
      .map((contest) => ({ contest, room: room(contest, exact) }))
      .sort((a, b) => b.contest.odds * b.room - a.contest.odds * a.room);
    const rest = choices.splice(EXACT.claims).reduce((sum, each) => sum + each.contest.odds * each.room, 1);
    return { choices, rest };
  });
  /** The weight of all the ways to name the rivals from `next` on, where `granted` are taken. */
  const ways = (next: number, granted: Contest[]): number => {
    if (next === others.length) return 1;
    let total = others[next].rest * ways(next + 1, granted);
    for (const { contest, room: outside } of others[next].choices) {
      const left = contest.rivals.reduce(
        (least, rival) => (granted.includes(rival.contest) ? Math.min(least, rival.tolerance) : least),
        outside,
      );
      if (left > 0) total += contest.odds * left * ways(next + 1, [...granted, contest]);
    }
    return total;
  };
  const weights = own.map((contest) => contest.odds * room(contest, exact) * ways(0, [contest]));
  const total = weights.reduce((sum, weight) => sum + weight, ways(0, []));
  return weights.map((weight) => weight / total);
}

/** The probability of each claim. What an object's claims leave over is the chance that it is uncatalogued. */
export function settleClaims(
  claims: readonly Claim[],
  seenTogether: (a: number, b: number) => boolean,
): number[] {
  const contests = claims.map((claim): Contest => ({ ...claim, odds: 0, bid: 0, rivals: [] }));
  const byObject = groupsOf(contests, 'object');
  for (const own of byObject.values()) {
    const excess = Math.max(0, ...own.map(({ lnOdds }) => lnOdds - LARGEST_LN_ODDS));
    for (const contest of own) contest.odds = Math.exp(contest.lnOdds - excess);
  }
  for (const shared of groupsOf(contests, 'knownId').values()) {
    for (const mine of shared) {
      mine.rivals = shared
        .filter((contest) => contest !== mine)
        .map((contest) => ({
          contest,
          tolerance: seenTogether(mine.object, contest.object) ? 0 : LEFT_APART,
        }));
    }
  }
  propagateBeliefs([...byObject.values()]);
  const probabilities = new Map<Contest, number>();
  for (const own of byObject.values())
    sumExactly(own, byObject).forEach((probability, at) => probabilities.set(own[at], probability));
  return contests.map((contest) => probabilities.get(contest)!);
}
