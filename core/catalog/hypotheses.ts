// The pool of candidate objects, from which probabilities are weighed again after a decision.
import type { Hypothesis } from '../inference/types';
import { IN_LIST, list, type Catalog } from './catalog';
import type { RowWriter } from './journal';
import { fromBlob, fromJson, keys, toBlob } from './values';

/** A hypothesis without its fit, with tracks by catalogue key. */
export interface Outline extends Omit<Hypothesis, 'fit'> {
  id: number;
  /** False where it was weighed by its anchors, or has no orbit. */
  fitted: boolean;
}

type Stored = Omit<Outline, 'tracks' | 'fitted'> & { tracks: string };

const COLUMNS = 'h.id, h.tracks, h.ln_weight AS lnWeight, h.probability';

/** Those that hold any of these tracks, in the order in which they were stored. */
export function hypothesesTouching(catalog: Catalog, trackIds: Iterable<number>): Outline[] {
  return catalog
    .sql<Stored & { fitBytes: number }>(
      `SELECT ${COLUMNS}, length(h.fit) AS fitBytes FROM hypotheses h
       WHERE h.id IN (SELECT hypothesis_id FROM hypothesis_tracks WHERE track_id ${IN_LIST}) ORDER BY h.id`,
    )
    .all(list(trackIds))
    .map(({ id, tracks, lnWeight, probability, fitBytes }) => ({
      id,
      tracks: fromJson(keys, tracks),
      lnWeight,
      probability,
      fitted: fitBytes > 0,
    }));
}

export const hypothesesOf = (catalog: Catalog, trackId: number): Outline[] =>
  hypothesesTouching(catalog, [trackId]);

/** Those with these keys, or all; in the order in which they were stored. */
export function loadHypotheses(catalog: Catalog, ids?: Iterable<number>): Hypothesis[] {
  const select = `SELECT ${COLUMNS}, h.fit FROM hypotheses h`;
  const rows = ids
    ? catalog.sql<Stored & { fit: Buffer }>(`${select} WHERE id ${IN_LIST} ORDER BY id`).all(list(ids))
    : catalog.sql<Stored & { fit: Buffer }>(`${select} ORDER BY id`).all();
  return rows.map(({ tracks, lnWeight, probability, fit }) => ({
    tracks: fromJson(keys, tracks),
    lnWeight,
    probability,
    fit: fromBlob(fit),
  }));
}

export function removeHypothesis(writer: RowWriter, { id, tracks }: Outline): void {
  for (const track of tracks) writer.remove('hypothesis_tracks', [track, id]);
  writer.remove('hypotheses', [id]);
}

/** Adds new candidates at probability 0, and gives known ones their new fits. */
export function mergeHypotheses(
  catalog: Catalog,
  writer: RowWriter,
  hypotheses: readonly Hypothesis[],
): void {
  let lastId = catalog.count('SELECT max(id) FROM hypotheses');
  for (const { tracks, lnWeight, fit } of hypotheses) {
    const [known] = catalog.column<number | undefined>(
      `SELECT h.id FROM hypothesis_tracks m CROSS JOIN hypotheses h ON h.id = m.hypothesis_id
       WHERE m.track_id = ? AND h.tracks = ?`,
      tracks[0],
      list(tracks),
    );
    const fitted = { ln_weight: lnWeight, fit: toBlob(fit) };
    if (known !== undefined) {
      writer.put('hypotheses', [known], fitted);
    } else {
      writer.put('hypotheses', [++lastId], { ...fitted, tracks: list(tracks), probability: 0 });
      for (const track of tracks) writer.put('hypothesis_tracks', [track, lastId], {});
    }
  }
}

// A run cannot be undone, so it writes its many candidates past the journal.

export function clearHypotheses(catalog: Catalog): void {
  catalog.db.exec('DELETE FROM hypotheses; DELETE FROM hypothesis_tracks');
}

const HELD_TRACKS = 'SELECT t.value, h.id FROM hypotheses h, json_each(h.tracks) t';

export function dropHypotheses(catalog: Catalog, outlines: readonly Outline[]): void {
  const ids = list(outlines.map(({ id }) => id));
  catalog
    .sql(
      `DELETE FROM hypothesis_tracks WHERE (track_id, hypothesis_id) IN (${HELD_TRACKS} WHERE h.id ${IN_LIST})`,
    )
    .run(ids);
  catalog.sql(`DELETE FROM hypotheses WHERE id ${IN_LIST}`).run(ids);
}

export function addHypotheses(catalog: Catalog, hypotheses: readonly Hypothesis[]): void {
  const lastId = catalog.count('SELECT max(id) FROM hypotheses');
  const insert = catalog.sql('INSERT INTO hypotheses VALUES (?, ?, ?, ?, ?)');
  hypotheses.forEach(({ tracks, lnWeight, probability, fit }, index) =>
    insert.run(lastId + index + 1, list(tracks), lnWeight, probability, toBlob(fit)),
  );
  catalog.sql(`INSERT INTO hypothesis_tracks ${HELD_TRACKS} WHERE h.id > ? ORDER BY 1, 2`).run(lastId);
}
