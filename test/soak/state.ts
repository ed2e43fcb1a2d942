import type { Catalog } from '../../core/catalog/catalog';
import { digestOf } from '../../core/workflows/provenance';
import { dump } from '../support/catalogue';

/** The analyst's work, and how many edits are in force. */
export function stateOf(catalog: Catalog) {
  return {
    digest: digestOf(dump(catalog, ['decisions', 'exclusions', 'object_labels'])),
    depth: catalog.count("SELECT count(*) FROM edits WHERE state = 'done'"),
  };
}
