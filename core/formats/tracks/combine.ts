import type { FileTrack } from '../types';

interface Names {
  has(name: string): boolean;
}

/** A track identifier belongs to its file: one that is taken already is prefixed with the file's name. */
export function distinctTrackId(id: string, fileName: string, taken: Names): string {
  if (!taken.has(id)) return id;
  const name = fileName.replace(/^.*[\\/]/, '');
  let distinct = `${name}:${id}`;
  for (let copy = 2; taken.has(distinct); copy++) distinct = `${name}:${copy}:${id}`;
  return distinct;
}

/** So does a label that was made up for one batch. `taken` are the labels of the earlier files. */
export function withDistinctLabels(
  tracks: readonly FileTrack[],
  fileName: string,
  taken: Names,
): FileTrack[] {
  return tracks.map((track) =>
    track.localLabel && track.label !== undefined && taken.has(track.label)
      ? { ...track, label: distinctTrackId(track.label, fileName, taken) }
      : track,
  );
}

export function combineTracks(files: readonly { name: string; tracks: readonly FileTrack[] }[]): FileTrack[] {
  const combined = new Map<string, FileTrack>();
  const labels = new Set<string | undefined>();
  for (const { name, tracks } of files) {
    for (const track of withDistinctLabels(tracks, name, labels)) {
      const id = distinctTrackId(track.id, name, combined);
      combined.set(id, id === track.id ? track : { ...track, id });
      labels.add(track.label);
    }
  }
  return [...combined.values()];
}
