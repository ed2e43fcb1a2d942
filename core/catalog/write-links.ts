// Storing link probabilities. A decided pair always has a row, so that it can be found and reopened.
import { SMALLEST_LINK, type Link } from '../inference/types';
import { IN_LIST, list, type Catalog } from './catalog';
import { pairKey, rulingsAmong, verdictOn } from './decisions';
import { directWriter, type Row, type RowWriter } from './journal';
import type { Pair } from './records';
import { settlesBits } from './settles';
import { orderPair, startTimes } from './tracks';

interface Stored extends Pair {
  lnBayesFactor: number | null;
  converged: number;
}

const RULED_OUT: Row = { probability: 0, error: 0, adjacent_probability: 0, converged: 1, settles_bits: 0 };

/** Sums of probabilities can pass 1 by a rounding error. */
const clamp = (probability: number): number => Math.min(1, Math.max(0, probability));

/**
 * Replaces the links among `tracks`. A run says which of its links are `unconverged`; without
 * that list, a link that is still an estimate keeps its mark.
 */
export function replaceLinks(
  catalog: Catalog,
  writer: RowWriter,
  part: { tracks: ReadonlySet<number>; links: readonly Link[]; unconverged?: Pair[] },
): void {
  const starts = startTimes(catalog, part.tracks);
  const ordered = ({ a, b }: Pair): Pair => orderPair(a, b, (id) => starts.get(id) ?? 0);
  const byPair = <T extends Pair>(rows: T[]): Map<string, T> =>
    new Map(rows.map((row) => [pairKey(row), row]));
  const stale = byPair(
    catalog
      .sql<Stored>(
        `SELECT a, b, ln_bayes_factor AS lnBayesFactor, converged FROM links WHERE a ${IN_LIST} AND +b ${IN_LIST}`,
      )
      .all(list(part.tracks), list(part.tracks)),
  );
  const decided = byPair(rulingsAmong(catalog, part.tracks));
  const unconverged = part.unconverged && byPair(part.unconverged.map(ordered));
  const links = part.links.map((link) => ({ ...link, ...ordered(link) }));
  const settles = settlesBits(links);

  links.forEach((link, index) => {
    const key = pairKey(link);
    const old = stale.get(key);
    writer.put('links', [link.a, link.b], {
      probability: clamp(link.probability),
      error: link.error,
      adjacent_probability: clamp(link.adjacentProbability),
      ln_bayes_factor: link.lnBayesFactor ?? (unconverged ? null : (old?.lnBayesFactor ?? null)),
      converged: Number(unconverged ? !unconverged.has(key) : link.error === 0 || old?.converged !== 0),
      queued: Number(link.adjacentProbability >= SMALLEST_LINK || decided.has(key)),
      settles_bits: settles[index],
    });
    stale.delete(key);
    decided.delete(key);
  });
  for (const [key, { a, b }] of decided) {
    writer.put('links', [a, b], { ...RULED_OUT, queued: 1 });
    stale.delete(key);
  }
  for (const { a, b } of stale.values()) writer.remove('links', [a, b]);
}

/** Brings one link into line with its decision, where that moves no other probability. */
export function restateLink(catalog: Catalog, writer: RowWriter, pair: Pair): void {
  const key = [pair.a, pair.b];
  const verdict = verdictOn(catalog, pair);
  const stored = catalog
    .sql<{ probability: number; adjacent: number }>(
      'SELECT probability, adjacent_probability AS adjacent FROM links WHERE a = ? AND b = ?',
    )
    .get(...key);
  if (verdict === undefined) {
    if (!stored?.probability) writer.remove('links', key);
    else writer.put('links', key, { queued: Number(stored.adjacent >= SMALLEST_LINK) });
  } else if (verdict === 'rejected' || !stored) {
    writer.put('links', key, { ...RULED_OUT, queued: 1 });
  } else {
    const certain = { probability: 1, error: 0, converged: 1, settles_bits: 0 };
    writer.put('links', key, { ...(verdict === 'accepted' && certain), queued: 1 });
  }
}

/** Drops every link of these tracks. */
export function removeLinks(catalog: Catalog, writer: RowWriter, trackIds: readonly number[]): void {
  const ids = list(trackIds);
  const pairs = catalog.sql<Pair>(`SELECT a, b FROM links WHERE a ${IN_LIST} OR b ${IN_LIST}`).all(ids, ids);
  for (const { a, b } of pairs) writer.remove('links', [a, b]);
}

const IS_DECIDED = 'EXISTS (SELECT 1 FROM decisions WHERE a = :a AND b = :b)';

/** Makes `pair` as probable as `model`, and no neighbours in time. For a run: it goes past the journal. */
export function copyLink(catalog: Catalog, model: Pair, { a, b }: Pair): void {
  const { changes } = catalog
    .sql(
      `INSERT OR REPLACE INTO links SELECT :a, :b, probability, error, 0, NULL, converged, ${IS_DECIDED}, settles_bits
       FROM links WHERE a = :modelA AND b = :modelB AND probability > 0`,
    )
    .run({ a, b, modelA: model.a, modelB: model.b });
  if (changes > 0) return;
  catalog.sql('DELETE FROM links WHERE a = ? AND b = ?').run(a, b);
  if (verdictOn(catalog, { a, b })) directWriter(catalog).put('links', [a, b], { ...RULED_OUT, queued: 1 });
}

/** For a run, likewise. */
export function setAdjacency(catalog: Catalog, { a, b }: Pair, probability: number): void {
  catalog
    .sql(
      `UPDATE links SET adjacent_probability = min(probability, :probability),
         queued = min(probability, :probability) >= ${SMALLEST_LINK} OR ${IS_DECIDED}
       WHERE a = :a AND b = :b`,
    )
    .run({ a, b, probability });
}
