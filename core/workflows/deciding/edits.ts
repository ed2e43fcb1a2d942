// Every edit is one transaction: the analyst's change, all that follows from it, and its line in the history.
import type { Catalog } from '../../catalog/catalog';
import {
  loadChanges,
  nextRedo,
  nextUndo,
  recordEdit,
  saveChanges,
  setEditState,
  type EditDescription,
} from '../../catalog/history';
import { inverse, newJournal, replay, type Change, type RowWriter } from '../../catalog/journal';
import { objectsOfTracks, partitionTracks } from '../../catalog/objects';
import type { HistoryEntry } from '../../catalog/records';
import type { EditOutcome } from '../records';
import { Refused } from './refusal';
import { followDecisions } from '../posterior/reweigh';

/** Updates the posterior for facts that have just changed, and returns what that changed in turn. */
function follow(catalog: Catalog, facts: Change[], cause: string): Change[] {
  const of = (table: Change['table']): Change[] => facts.filter((change) => change.table === table);
  const writer = newJournal(catalog);
  followDecisions(
    { catalog, writer, cause },
    {
      pairs: of('decisions').map(({ key: [a, b], before }) => ({
        a,
        b,
        wasHard: before?.['verdict'] === 'accepted' || before?.['verdict'] === 'rejected',
      })),
      changed: of('exclusions').map(({ key }) => key[0]),
      withdrawn: of('imports').length > 0 ? partitionTracks(catalog, 'withdrawn') : [],
    },
  );
  return writer.changes;
}

function done(catalog: Catalog, entry: HistoryEntry, facts: Change[]): EditOutcome {
  const tracks = facts.flatMap(({ table, key }) => {
    if (table === 'decisions') return key;
    return table === 'exclusions' ? [key[0]] : [];
  });
  const labelled = facts.flatMap(({ table, key }) => (table === 'object_labels' ? key : []));
  return { status: 'done', entry, objectIds: [...labelled, ...objectsOfTracks(catalog, tracks)] };
}

function transact(catalog: Catalog, work: () => EditOutcome): EditOutcome {
  try {
    return catalog.write(work);
  } catch (error) {
    if (error instanceof Refused) return error.refusal;
    throw error;
  }
}

/** `change` writes the analyst's facts and says what it did. It may throw `Refused`. */
export function edit(catalog: Catalog, change: (writer: RowWriter) => EditDescription): EditOutcome {
  return transact(catalog, () => {
    const journal = newJournal(catalog);
    const description = change(journal);
    const facts = journal.changes;
    if (facts.length === 0) return { status: 'unchanged' };
    const posterior = follow(catalog, facts, description.summary);
    return done(catalog, recordEdit(catalog, description, { facts, posterior }), facts);
  });
}

/** Restores the rows as they were, or weighs the posterior again if a run has replaced them since. */
export function undo(catalog: Catalog): EditOutcome {
  return transact(catalog, () => {
    const entry = nextUndo(catalog);
    if (!entry) return { status: 'unchanged' };
    const { facts, posterior } = loadChanges(catalog, entry.id);
    const undone = inverse(facts);
    replay(catalog, undone);
    if (posterior) {
      replay(catalog, inverse(posterior));
    } else {
      const followed = follow(catalog, undone, `Undo: ${entry.summary}`);
      saveChanges(catalog, entry.id, { facts, posterior: inverse(followed) });
    }
    setEditState(catalog, entry.id, 'undone');
    return done(catalog, { ...entry, state: 'undone' }, facts);
  });
}

export function redo(catalog: Catalog): EditOutcome {
  return transact(catalog, () => {
    const entry = nextRedo(catalog);
    if (!entry) return { status: 'unchanged' };
    const { facts, posterior } = loadChanges(catalog, entry.id);
    replay(catalog, [...facts, ...(posterior ?? [])]);
    setEditState(catalog, entry.id, 'done');
    return done(catalog, { ...entry, state: 'done' }, facts);
  });
}
