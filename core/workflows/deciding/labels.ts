import type { Catalog } from '../../catalog/catalog';
import { listTracks } from '../../catalog/tracks';
import { counted } from '../../formats/errors';
import { sameLabelPairs } from '../../formats/tracks/labels';
import { rule, type Why } from './decide';
import { edit } from './edits';
import type { EditOutcome } from '../records';

/** Accepts the link from each track to the next that bears the same observer's designation, as one edit. */
export function acceptLabels(catalog: Catalog, why: Why = {}): EditOutcome {
  return edit(catalog, (writer) => {
    const tracks = listTracks(catalog, { limit: Infinity }).rows.filter(({ objectId }) => objectId !== null);
    const rulings = sameLabelPairs(tracks).map(([a, b]) => ({
      a: tracks[a].id,
      b: tracks[b].id,
      verdict: 'accepted' as const,
    }));
    const note = why.note ?? "The observers' designations agree.";
    rule(catalog, writer, { ...why, note, rulings });
    return { kind: 'accept', summary: `Accepted ${counted(rulings.length, 'link')} by designation`, note };
  });
}
