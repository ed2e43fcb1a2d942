import type { Catalog } from '../../catalog/catalog';
import type { EditOutcome } from '../../workflows/records';
import type { CallContext } from '../context';

/** Makes a call of an edit, which tells the window when it has changed something. */
export function editing<Args>(
  change: (catalog: Catalog, args: Args) => EditOutcome,
): (context: CallContext, args: Args) => EditOutcome {
  return (context, args) => {
    const outcome = change(context.catalog, args);
    if (outcome.status === 'done') {
      const { kind } = outcome.entry;
      context.emit('catalog.changed', {
        cause: kind === 'import' || kind === 'withdraw' ? 'import' : 'edit',
      });
    }
    return outcome;
  };
}
