// Which object of a new partition carries on each identifier of the old one.

export interface Heritage {
  /** The object that each track was in. */
  objectOf: ReadonlyMap<number, number>;
  /** Objects that the analyst has named, tagged or noted. */
  labelled: ReadonlySet<number>;
  /** The retired object that last held exactly these tracks. */
  retiredWith(tracks: readonly number[]): number | undefined;
  /** The lowest identifier that was never given out. */
  nextId: number;
}

/** How many of the tracks were in each old object. */
export function overlaps(tracks: readonly number[], objectOf: Heritage['objectOf']): Map<number, number> {
  const counts = new Map<number, number>();
  for (const track of tracks) {
    const id = objectOf.get(track);
    if (id !== undefined) counts.set(id, (counts.get(id) ?? 0) + 1);
  }
  return counts;
}

/**
 * One identifier for each group. Tracks that meet again get their old identifier back. Otherwise an
 * identifier follows most of its tracks; where two meet, a labelled one wins, then the larger share,
 * then the older.
 */
export function assignIdentifiers(groups: readonly (readonly number[])[], heritage: Heritage): number[] {
  const oldSizes = overlaps([...heritage.objectOf.keys()], heritage.objectOf);
  const ids: (number | undefined)[] = [];
  const claims: { group: number; id: number; shared: number; named: boolean }[] = [];
  groups.forEach((tracks, group) => {
    let unchanged = false;
    for (const [id, shared] of overlaps(tracks, heritage.objectOf)) {
      const size = oldSizes.get(id) ?? 0;
      unchanged ||= shared === size && shared === tracks.length;
      claims.push({ group, id, shared, named: heritage.labelled.has(id) && 2 * shared >= size });
    }
    ids.push(unchanged ? undefined : heritage.retiredWith(tracks));
  });
  claims.sort(
    (x, y) =>
      Number(y.named) - Number(x.named) ||
      y.shared - x.shared ||
      x.id - y.id ||
      groups[x.group][0] - groups[y.group][0],
  );
  const taken = new Set<number>();
  for (const { group, id } of claims) {
    if (ids[group] !== undefined || taken.has(id)) continue;
    ids[group] = id;
    taken.add(id);
  }
  let nextId = heritage.nextId;
  return ids.map((id) => id ?? nextId++);
}
