// The pool of candidate objects, from which probabilities are weighed again after a decision.
import type { Hypothesis } from '../inference/types';
import { IN_LIST, list, type Catalog } from './catalog';
import type { RowWriter } from './journal';
import { fromBlob, fromJson, keys, toBlob } from './values';

/** A hypothesis without its fit, with tracks by catalogue key. */
export interface Outline extends Omit<Hypothesis, 'fit'> {
  id: number;
}

type Stored = Omit<Outline, 'tracks'> & { tracks: string };

const COLUMNS = 'h.id, h.tracks, h.ln_weight AS lnWeight, h.probability';

export function hypothesesOf(catalog: Catalog, trackId: number): Outline[] {
  return catalog
    .sql<Stored>(
      `SELECT ${COLUMNS} FROM hypothesis_tracks m CROSS JOIN hypotheses h ON h.id = m.hypothesis_id
       WHERE m.track_id = ?`,
    )
    .all(trackId)
    .map((row) => ({ ...row, tracks: fromJson(keys, row.tracks) }));
}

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

/** A run's pool takes the place of the old one. */
export function replaceHypotheses(catalog: Catalog, hypotheses: readonly Hypothesis[]): void {
  catalog.db.exec('DELETE FROM hypotheses; DELETE FROM hypothesis_tracks');
  const insert = catalog.sql('INSERT INTO hypotheses VALUES (?, ?, ?, ?, ?)');
  hypotheses.forEach(({ tracks, lnWeight, probability, fit }, index) =>
    insert.run(index + 1, list(tracks), lnWeight, probability, toBlob(fit)),
  );
  catalog.db.exec(
    'INSERT INTO hypothesis_tracks SELECT t.value, h.id FROM hypotheses h, json_each(h.tracks) t ORDER BY 1, 2',
  );
}
