// The catalogue numbers under which elements are written.
import { toAlpha5 } from '../../formats/elements/element-set';
import type { ExportedObject } from '../../jobs/export-orbits';

/** Numbers for objects without a name, from the ranges that are set aside for analysts' own objects. */
export function analystNumber(objectId: number): string {
  return String(objectId < 10_000 ? 80_000 + objectId : 270_000 + (objectId % 70_000));
}

/** An object whose number a TLE cannot hold, or another object has, gets a free one from the analysts' ranges. */
export function withDistinctNumbers(
  objects: readonly ExportedObject[],
  kind: 'tle' | 'omm',
): { objects: ExportedObject[]; notes: string[] } {
  const reserved = new Set(objects.map(({ knownId }) => knownId));
  const written = new Set<string>();
  const notes: string[] = [];
  const numbered = objects.map((object) => {
    const { identifier, knownId } = object;
    const tooLong = kind === 'tle' && toAlpha5(knownId) === undefined;
    if (!tooLong && !written.has(knownId)) {
      written.add(knownId);
      return object;
    }
    // Its own identifier gives it the same number in every export, where that is free.
    let key = Number(/^SL-(\d+)$/.exec(identifier)?.[1] ?? 0);
    for (let tries = 0; tries < 80_000 && reserved.has(analystNumber(key)); tries++) key = (key + 1) % 80_000;
    const standIn = analystNumber(key);
    reserved.add(standIn);
    notes.push(
      tooLong
        ? `${identifier} is written as ${standIn}, since a TLE cannot hold its number, ${knownId}. An OMM can.`
        : `${identifier} is written as ${standIn}, since another object has its number, ${knownId}.`,
    );
    return { ...object, knownId: standIn };
  });
  return { objects: numbered, notes };
}
