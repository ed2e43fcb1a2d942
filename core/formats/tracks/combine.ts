import type { Track } from '../../astro/records';

/** A track identifier belongs to its file: one that is taken already is prefixed with the file's name. */
export function distinctTrackId(id: string, fileName: string, taken: { has(id: string): boolean }): string {
  if (!taken.has(id)) return id;
  const name = fileName.replace(/^.*[\\/]/, '');
  let distinct = `${name}:${id}`;
  for (let copy = 2; taken.has(distinct); copy++) distinct = `${name}:${copy}:${id}`;
  return distinct;
}

export function combineTracks(files: readonly { name: string; tracks: readonly Track[] }[]): Track[] {
  const combined = new Map<string, Track>();
  for (const { name, tracks } of files) {
    for (const track of tracks) {
      const id = distinctTrackId(track.id, name, combined);
      combined.set(id, id === track.id ? track : { ...track, id });
    }
  }
  return [...combined.values()];
}
