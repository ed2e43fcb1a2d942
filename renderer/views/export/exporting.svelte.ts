import { parseIso } from '../../../core/astro/time';
import { DEFAULT_EXPORT, isOrbitKind, type ExportSettings } from '../../../core/formats/export-kinds';
import { call, onEvent } from '../../lib/api';
import { errorMessage } from '../../lib/errors';
import { perCatalogue } from '../../state/catalogue.svelte';
import { navigation } from '../../state/navigation.svelte';
import { selection } from '../../state/selection.svelte';
import { toasts } from '../../state/toasts.svelte';

interface Outcome {
  tone: 'good' | 'bad';
  title: string;
  notes: string[];
}

/** An export's settings, progress and outcome. It goes on while the analyst is in another view. */
class Exporting {
  settings = $state<ExportSettings>({ kind: 'tle', ommForm: 'xml', ...DEFAULT_EXPORT });
  scope = $state<'all' | 'uncorrelated' | 'selected'>('all');
  epochText = $state('');
  /** Undefined unless one is under way. */
  fraction = $state<number>();
  outcome = $state.raw<Outcome>();

  async write(): Promise<void> {
    if (this.fraction !== undefined) return;
    this.fraction = 0;
    this.outcome = undefined;
    const stopListening = onEvent('export.progress', ({ fraction }) => (this.fraction = fraction));
    this.outcome = await this.#request().catch((error: unknown): Outcome => ({
      tone: 'bad',
      title: 'Nothing was written',
      notes: [errorMessage(error)],
    }));
    stopListening();
    this.fraction = undefined;
    if (this.outcome && navigation.place.view !== 'export') {
      toasts.show(`Export: ${this.outcome.title}`, {
        tone: this.outcome.tone,
        action: { label: 'Details', run: () => navigation.go('export') },
      });
    }
  }

  /** Undefined if the analyst cancelled. */
  async #request(): Promise<Outcome | undefined> {
    const { settings, epochText, scope } = this;
    const written = await call('export.write', {
      ...DEFAULT_EXPORT,
      // A field that was emptied and then hidden holds null.
      ...Object.fromEntries(Object.entries(settings).filter(([, value]) => value !== null)),
      kind: settings.kind,
      epoch: epochText && isOrbitKind(settings.kind) ? parseIso(epochText) : undefined,
      objectIds: scope === 'selected' ? [...selection.objectIds] : undefined,
      uncorrelated: scope === 'uncorrelated',
    });
    if (!written) return undefined;
    return { tone: 'good', title: `Wrote ${written.summary} to ${written.path}`, notes: written.notes };
  }
}

export const keptExport = perCatalogue(() => new Exporting());
