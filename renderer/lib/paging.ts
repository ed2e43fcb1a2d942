import type { Sorted } from '../../core/api/contract';
import type { PageRequest } from '../components/table/columns';

/** A table's request in the catalogue's terms. `keys` maps each sortable column to the catalogue's sort. */
export function pageQuery<Key extends string>(
  { offset, limit, sort }: PageRequest,
  keys: Record<string, Key>,
): Sorted<Key> {
  return sort ? { offset, limit, sort: keys[sort.key], descending: sort.descending } : { offset, limit };
}
