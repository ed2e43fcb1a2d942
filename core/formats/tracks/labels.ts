// How far an observer's name for an object can be trusted.
import type { Instant } from '../../astro/time';
import { Fault, quote } from '../errors';

/**
 * What observers call whatever they could not identify. The IOD reader puts the designator after a number
 * only where that number is such a stand-in. pandas writes -1.0 in a column that has empty cells.
 */
const PLACEHOLDER =
  /^(?:9{5}(?: |$)|9\d{4} \d\d |(?:9{5,}|90000|0+|-1|-99+)(?:\.0+)?$|(?:unknown|unk|unid|unidentified|uncorrelated|uct)(?:[ _-](?:obj(?:ect)?|sat(?:ellite)?|target))?$|(?:tb[ad]|tba - to be assigned|none|null|nan|<?n\/?a>?|#n\/a|-+|\?+)$)/i;

export const isPlaceholder = (label: string): boolean => PLACEHOLDER.test(label);

/** As the identifier of a track, a number is just a number. Clustering tools give −1 to what they left over. */
export const isPlaceholderId = (id: string): boolean => !/^\d/.test(id) && isPlaceholder(id);

function rounded(name: string, role: 'track' | 'label'): Fault {
  return new Fault(
    `The identifier ${quote(name)} is a long number that a spreadsheet has rounded, so different objects may share it.`,
    'Export the column again as text, or leave it unused to join the measurements by their motion.',
    { option: 'columns', answers: [{ name: 'the motion', columns: { [role]: '' } }] },
  );
}

/** A spreadsheet saves a number of twelve digits or more as it shows it: 2.02509E+12. */
export function checkNotRounded(name: string, role: 'track' | 'label'): void {
  const match = /^\d(?:[.,](\d+))?e\+(\d\d)$/i.exec(name) as (string | undefined)[] | null;
  if (match && (match[1] ?? '').length < Number(match[2])) throw rounded(name, role);
}

/** A spreadsheet keeps 15 digits of a number, and writes zeros for the rest. A time stamp may end so too. */
export function checkNotTruncated(names: Iterable<string>, role: 'track' | 'label'): void {
  const padded = new Set<string>();
  for (const name of names) {
    if (!/^\d{15}0+$/.test(name) || /^(?:19|20)\d\d[01]\d[0-3]\d/.test(name)) return;
    padded.add(name);
  }
  const zeros = [...padded].reduce((sum, name) => sum + name.length - 15, 0);
  if (zeros >= 3) throw rounded([...padded][0], role);
}

/**
 * Each track with the next of the same designation, by their places in `tracks`: the links to take as
 * certain when the analyst asks to trust the observers.
 */
export function sameLabelPairs(
  tracks: readonly { label?: string | null; start: Instant }[],
): [number, number][] {
  const latest = new Map<string, number>();
  const pairs: [number, number][] = [];
  for (const at of [...tracks.keys()].sort((a, b) => tracks[a].start - tracks[b].start)) {
    const { label } = tracks[at];
    if (!label || isPlaceholder(label)) continue;
    const earlier = latest.get(label);
    if (earlier !== undefined) pairs.push([earlier, at]);
    latest.set(label, at);
  }
  return pairs;
}
