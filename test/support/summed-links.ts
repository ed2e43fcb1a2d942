import type { Catalog } from '../../core/catalog/catalog';
import { loadHypotheses } from '../../core/catalog/hypotheses';
import { loadLinks } from '../../core/catalog/links';

/** The most by which a stored link, or its share as neighbours in time, differs from the sum over the candidates. */
export function worstLinkError(catalog: Catalog) {
  const inTime = catalog.column<number>('SELECT id FROM tracks ORDER BY start_time, id');
  const rank = new Map(inTime.map((id, place) => [id, place]));
  const gaps = new Map<number, number[]>();
  const add = (a: number, b: number, together: number, adjacent: number) => {
    const [x, y] = gaps.get(a * 1e6 + b) ?? [0, 0];
    gaps.set(a * 1e6 + b, [x + together, y + adjacent]);
  };
  for (const { tracks, probability } of loadHypotheses(catalog)) {
    tracks.sort((x, y) => rank.get(x)! - rank.get(y)!);
    tracks.forEach((a, i) =>
      tracks.slice(i + 1).forEach((b, j) => add(a, b, probability, j ? 0 : probability)),
    );
  }
  for (const { a, b, probability, adjacentProbability } of loadLinks(catalog, 0))
    add(a, b, -probability, -adjacentProbability);
  return [...gaps.values()].flat().reduce((worst, gap) => Math.max(worst, Math.abs(gap)), 0);
}
