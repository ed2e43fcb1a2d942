<!-- @component How one file reads: what was understood, its first rows, its sky and its problems. -->
<script lang="ts">
  import type { FilePreview, PreviewRow } from '../../../core/api/calls/exchange';

  import SkyPlot from '../../charts/SkyPlot.svelte';
  import DataTable from '../../components/table/DataTable.svelte';
  import Facts from '../../components/Facts.svelte';
  import Panel from '../../components/Panel.svelte';
  import Segmented from '../../components/Segmented.svelte';
  import { numberColumn, type Column } from '../../components/table/columns';
  import { withoutFlags } from '../../lib/errors';
  import { formatExactTime, formatNumber, plural } from '../../lib/format';
  import ChoiceField from './ChoiceField.svelte';
  import { CHOICES } from './choices';
  import Columns from './Columns.svelte';
  import type { Waiting } from './queue.svelte';
  import Questions from './Questions.svelte';

  const { waiting, preview }: { waiting: Waiting; preview: FilePreview } = $props();
  const { understood, notes } = $derived(preview);
  const isTable = $derived(understood.columns.length > 0);
  const byLine = $derived(preview.problems.filter(({ fatal }) => !fatal));
  /** The facts that a misreading would most likely show in. */
  const FOREMOST = ['Time scale', 'Site', 'Frame', 'Annual aberration', 'Errors'];
  const holds = $derived(
    understood.points > 0
      ? `, ${plural(understood.points, 'point')} in ${plural(understood.tracks, 'track')}`
      : '',
  );
  const facts = $derived([
    { label: 'File', value: understood.format + holds },
    ...Object.keys(understood.facts)
      .sort((a, b) => Number(FOREMOST.includes(b)) - Number(FOREMOST.includes(a)))
      .map((label) => ({ label, value: understood.facts[label] })),
  ]);
  const needsColumns = $derived(isTable && preview.problems.at(0)?.option === 'columns');
  let chosenSide = $state<'choices' | 'columns'>();
  const side = $derived(chosenSide ?? (needsColumns ? 'columns' : 'choices'));
  const hasLineProblems = $derived(byLine.length > 0);
  let below = $derived(hasLineProblems ? 'problems' : 'rows');

  const angle = (key: 'raDeg' | 'decDeg', label: string): Column<PreviewRow> =>
    numberColumn({ key, label, unit: '°', width: '104px', value: (row) => row[key] }, 6);
  const columns: Column<PreviewRow>[] = [
    { key: 'track', label: 'Track', value: (row) => row.track },
    {
      key: 'time',
      label: 'Time',
      unit: 'UTC',
      width: '184px',
      value: (row) => formatExactTime(row.time),
    },
    angle('raDeg', 'RA'),
    angle('decDeg', 'Dec'),
    {
      key: 'sigma',
      label: 'Errors',
      unit: '″',
      numeric: true,
      value: (row) => `${formatNumber(row.sigmaRaArcsec, 2)}, ${formatNumber(row.sigmaDecArcsec, 2)}`,
    },
    { key: 'site', label: 'Site', value: (row) => row.site },
    { key: 'label', label: 'Designation', value: (row) => row.label },
  ];
</script>

<Questions {waiting} {preview} />
<div class="layout grow" aria-busy={waiting.reading}>
  <div class="stack main">
    <div class="top">
      <Panel title="What was understood" grow>
        {#if notes.length > 0}
          <ul class="notes small" aria-label="Notes">
            {#each notes as note (note)}<li>{withoutFlags(note)}</li>{/each}
          </ul>
        {/if}
        <Facts items={facts} />
        {#if understood.comments.length > 0}
          <h3>The file's own comments</h3>
          <pre>{understood.comments.join('\n')}</pre>
        {/if}
      </Panel>
      {#if preview.sky.length > 0}
        <SkyPlot
          title="Sky"
          legend={false}
          layers={[{ name: 'Measurements', kind: 'points', points: preview.sky }]}
        />
      {/if}
    </div>
    <Panel title={below === 'rows' ? 'The first measurements, in UTC and J2000' : 'Problems'} grow flush>
      {#snippet actions()}
        {#if hasLineProblems}
          <Segmented
            label="Show"
            bind:value={below}
            options={[
              {
                value: 'problems',
                label: 'Problems',
                count: preview.problemCount - preview.problems.length + byLine.length,
              },
              { value: 'rows', label: 'Measurements' },
            ]}
          />
        {/if}
      {/snippet}
      {#if below === 'problems'}
        <!-- svelte-ignore a11y_no_noninteractive_tabindex (a region that scrolls must take the keyboard) -->
        <table class="plain" aria-label="Problems" tabindex="0">
          <thead><tr><th class="number">Line</th><th>Cause</th><th>Remedy</th></tr></thead>
          <tbody>
            {#each byLine as { line, cause, remedy }, index (index)}
              <tr>
                <td class="number">{line}</td><td>{cause}</td><td class="muted">{withoutFlags(remedy)}</td>
              </tr>
            {/each}
          </tbody>
        </table>
      {:else if preview.rows.length > 0}
        <DataTable
          label="First measurements"
          {columns}
          rows={preview.rows}
          rowKey={(row) => preview.rows.indexOf(row)}
        />
      {:else}
        <p class="muted waits">They appear once the file can be read.</p>
      {/if}
    </Panel>
  </div>
  <Panel title="How to read it" grow>
    {#snippet actions()}
      {#if isTable}
        <Segmented
          label="Settings"
          bind:value={() => side, (value) => (chosenSide = value)}
          options={[
            { value: 'choices', label: 'Choices' },
            { value: 'columns', label: 'Columns' },
          ]}
        />
      {/if}
    {/snippet}
    {#if side === 'columns' && isTable}
      <Columns {waiting} columns={understood.columns} />
    {:else}
      <div class="choices">
        {#each CHOICES.filter(({ ofTables, key }) => isTable || !ofTables || key in waiting.options) as choice (choice.key)}
          <ChoiceField {choice} {waiting} />
        {/each}
      </div>
    {/if}
  </Panel>
</div>

<style>
  .layout {
    display: grid;
    grid-template: minmax(0, 1fr) / minmax(0, 1fr) 372px;
    gap: var(--space-3);
  }
  .layout[aria-busy='true'] .main {
    opacity: 0.6;
  }
  .top {
    display: grid;
    flex: 1.3;
    grid-auto-columns: minmax(0, 2fr);
    grid-auto-flow: column;
    grid-template: minmax(0, 1fr) / minmax(0, 3fr);
    gap: var(--space-3);
    min-height: 0;
  }
  .choices {
    display: grid;
    grid-template-columns: repeat(2, minmax(0, 1fr));
    align-items: end;
    gap: var(--space-3);
  }
  .notes {
    padding: var(--space-2) var(--space-2) var(--space-2) var(--space-5);
    border-radius: var(--radius);
    background: var(--warn-soft);
  }
  .waits {
    padding: var(--space-3);
  }
  pre {
    margin: 0;
    white-space: pre-wrap;
  }
</style>
