// A run over an excerpt takes the place of that part of the posterior. The rest stays as it is.
import type { Catalog } from '../../catalog/catalog';
import { pairKey, rulingsOn } from '../../catalog/decisions';
import { addHypotheses, dropHypotheses, hypothesesTouching, type Outline } from '../../catalog/hypotheses';
import { findLink, linksAmong } from '../../catalog/links';
import { loadObjects, objectsOfTracks, partitionTracks } from '../../catalog/objects';
import type { Pair } from '../../catalog/records';
import { orderPair } from '../../catalog/tracks';
import { copyLink, removeLinks, replaceLinks, restateLink, setAdjacency } from '../../catalog/write-links';
import { replaceObjects } from '../../catalog/write-objects';
import type { Hypothesis, Link, LinkedObject, PartitionPosterior } from '../../inference/types';
import { adjacency } from '../posterior/adjacency';
import { contenders, NEGLIGIBLE_PROBABILITY } from '../posterior/contenders';
import type { Excerpt } from './excerpt';
import { fitAsOne } from '../posterior/refit';
import type { Target } from '../posterior/reweigh';
import type { RunPlan } from './run-plan';
import { withUnfitted } from '../posterior/unfitted';

/** As faint as the faintest candidate that the linker returns of its own accord. */
const FAINTEST_STORED = Math.exp(-16);
/** A change in a probability that no table or file shows. */
const UNCHANGED = 1e-7;

/** A run's result, with tracks by catalogue key. */
export type Found = PartitionPosterior & { unconverged: Pair[] };

type Plan = RunPlan & { excerpt: Excerpt };

/** Without the candidates that only the leaving out of tracks made possible. */
function wholeHypotheses(
  { abridgement, settled }: Excerpt,
  found: Found,
  objects: LinkedObject[],
): Hypothesis[] {
  const keptFrom = new Map<number, number[]>();
  for (const { a, b } of settled.filter(({ verdict }) => verdict === 'rejected')) {
    if (!keptFrom.get(a)?.push(b)) keptFrom.set(a, [b]);
  }
  const allowed = found.hypotheses.filter(
    ({ tracks }) => !tracks.some((a) => keptFrom.get(a)?.some((b) => tracks.includes(b))),
  );
  const lengthened = abridgement
    .lengthenHypotheses(allowed)
    .filter(({ tracks }) => abridgement.keepsCores(tracks));
  const hypotheses = withUnfitted(lengthened, objects, (tracks) =>
    abridgement.touchesCore(tracks) ? abridgement.storedLnWeight(tracks) : undefined,
  );
  const worthStoring = contenders(hypotheses, objects, FAINTEST_STORED);
  return hypotheses.filter((each) => worthStoring.has(each) || !abridgement.touchesCore(each.tracks));
}

/** Returns the candidates that went. The faint ones that the run was not given stay, unless they have no fit. */
function replaceCandidates(
  catalog: Catalog,
  { abridgement }: Excerpt,
  part: { tracks: Iterable<number>; strays: ReadonlySet<number>; hypotheses: Hypothesis[] },
): Outline[] {
  const weighed = new Set([...abridgement.given, ...part.hypotheses].map(({ tracks }) => tracks.join()));
  const gone = hypothesesTouching(catalog, part.tracks).filter(
    ({ tracks, probability, fitted }) =>
      !fitted ||
      probability >= NEGLIGIBLE_PROBABILITY ||
      weighed.has(tracks.join()) ||
      tracks.some((track) => part.strays.has(track)),
  );
  dropHypotheses(catalog, gone);
  addHypotheses(catalog, part.hypotheses);
  return gone;
}

/** The cores that an edit has broken while the run was under way, and whose links are therefore void. */
function brokenCores({ abridgement }: Excerpt, present: readonly LinkedObject[]): number[][] {
  const objectOf = new Map(present.flatMap((object) => object.tracks.map((track) => [track, object])));
  return abridgement.anchoring.cores.filter((core) =>
    core.some((track) => !objectOf.has(track) || objectOf.get(track) !== objectOf.get(core[0])),
  );
}

/** The links of the tracks that were given; then, where an anchor's link has changed, those that follow it. */
function replaceExcerptLinks(
  { catalog, writer }: Target,
  { excerpt: { abridgement }, trackIds }: Plan,
  part: Pick<Found, 'links' | 'unconverged'> & {
    before: Outline[];
    after: Hypothesis[];
    voided: Set<number>;
  },
): void {
  const tracks = new Set(trackIds);
  const ordered = ({ a, b }: Pair): Pair => orderPair(a, b, (track) => abridgement.startOf(track));
  const stored = new Map(linksAmong(catalog, tracks).map((link) => [pairKey(link), link]));
  const adjacent = adjacency(part.after, abridgement.stored.starts);
  const links = part.links.map((link): Link => {
    const key = pairKey(ordered(link));
    // The linker was told that a core is certain, so it is no judge of how sure its links are.
    const judged = (abridgement.shareCore(link.a, link.b) && stored.get(key)) || link;
    if (!abridgement.touchesCore([link.a, link.b])) return link;
    const adjacentProbability = Math.min(judged.probability, adjacent.get(key)?.probability ?? 0);
    return { ...judged, ...ordered(link), adjacentProbability };
  });
  replaceLinks(catalog, writer, { tracks, links, unconverged: part.unconverged });

  const follow = (model: Pair, { a, b }: Pair): void => {
    for (const x of [a, ...abridgement.leftOutFor(a)]) {
      for (const y of [b, ...abridgement.leftOutFor(b)]) {
        if (x !== y && (x !== a || y !== b)) copyLink(catalog, model, ordered({ a: x, b: y }));
      }
    }
  };
  for (const link of links) {
    const pair = ordered(link);
    const old = stored.get(pairKey(pair));
    stored.delete(pairKey(pair));
    if (!old || Math.abs(old.probability - link.probability) > UNCHANGED) follow(pair, pair);
  }
  for (const vanished of stored.values()) follow(vanished, vanished);
  for (const core of abridgement.anchoring.cores.filter(([track]) => part.voided.has(track))) {
    const anchors = abridgement.shorten(core);
    for (const a of anchors) follow(ordered({ a: anchors[0], b: anchors[1] }), { a, b: a });
  }

  const formerly = adjacency(part.before, abridgement.stored.starts);
  for (const [key, pair] of new Map([...formerly, ...adjacent])) {
    const [was, is] = [formerly, adjacent].map((pairs) => pairs.get(key)?.probability ?? 0);
    if (tracks.has(pair.a) && tracks.has(pair.b)) continue;
    const rewritten = !abridgement.shareCore(pair.a, pair.b) || part.voided.has(pair.a);
    if (rewritten || Math.abs(was - is) > UNCHANGED) setAdjacency(catalog, pair, is);
  }
}

/** Returns the tracks beyond the excerpt that an edit had joined to it meanwhile, which must be weighed again. */
export function storeExcerpt(target: Target, plan: Plan, found: Found): number[] {
  const { catalog, writer, cause } = target;
  const { excerpt } = plan;
  const objects = excerpt.abridgement.lengthenObjects(found.objects);
  const hypotheses = wholeHypotheses(excerpt, found, objects);

  // A withdrawal that was undone meanwhile has brought back tracks that this run has not seen.
  const seen = new Set(plan.liveTrackIds);
  const strays = new Set(partitionTracks(catalog, 'live').filter((track) => !seen.has(track)));
  const tracks = new Set([...objects.flatMap((object) => object.tracks), ...strays]);
  const present = loadObjects(catalog, objectsOfTracks(catalog, tracks));
  const remnants = present
    .map((object) => object.tracks.filter((track) => !tracks.has(track)))
    .filter((left) => left.length > 0)
    .map((left) => fitAsOne(catalog, left) ?? left);
  const leftover = present.flatMap((object) => object.tracks.filter((track) => !tracks.has(track)));
  const voided = new Set(brokenCores(excerpt, present).flat());

  const before = replaceCandidates(catalog, excerpt, { tracks, strays, hypotheses });
  removeLinks(catalog, writer, [...voided, ...strays, ...leftover]);
  replaceExcerptLinks(target, plan, { ...found, before, after: hypotheses, voided });
  const kept = remnants.flatMap((remnant) =>
    Array.isArray(remnant) ? [{ tracks: remnant, probability: 0, orbit: null }] : remnant.objects,
  );
  replaceObjects(catalog, writer, {
    tracks: [...tracks, ...leftover],
    objects: [...objects, ...kept],
    cause,
  });
  // A decided pair always has a row.
  for (const ruling of rulingsOn(catalog, [...voided, ...leftover])) {
    if (!strays.has(ruling.a) && !strays.has(ruling.b) && !findLink(catalog, ruling))
      restateLink(catalog, writer, ruling);
  }
  return leftover;
}
