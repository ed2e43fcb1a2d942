<script lang="ts">
  import Dialog from '../components/Dialog.svelte';
  import Kbd from '../components/Kbd.svelte';

  const { onclose }: { onclose: () => void } = $props();

  const GROUPS: Record<string, [keys: string[], action: string][]> = {
    Reviewing: [
      [['A'], 'Accept the link, and go on'],
      [['R'], 'Reject it, and go on'],
      [['D'], 'Defer it, and go on'],
      [['O'], 'Reopen a decided link'],
      [['N'], 'Write a note'],
      [['J', 'K'], 'Next and previous link'],
      [['1–9'], 'Go to a rival'],
      [['S'], 'Select its tracks, in Sky'],
      [['E'], 'Next tab'],
      [['Shift+A', 'Shift+R'], 'Accept or reject all listed'],
    ],
    Anywhere: [
      [['U', 'Mod+Z'], 'Undo'],
      [['Shift+U'], 'Redo'],
      [['Mod+1–6'], 'Review, Objects, … History'],
      [['Alt+←'], 'Back'],
      [['Mod+I'], 'Import'],
      [['Mod+L'], 'Link'],
      [['/'], 'Search'],
      [['?'], 'This list'],
    ],
    Tables: [
      [['↓', '↑'], 'Move; with Shift, extend'],
      [['Space'], 'Add or remove a row'],
      [['Enter'], 'Open'],
      [['Esc'], 'Clear the selection'],
    ],
    Plots: [
      [['+', '−', '0'], 'Zoom in, out, and reset'],
      [['Arrows'], 'Pan'],
      [['Enter'], 'Select all in view'],
      [['Shift+drag'], 'Select a region'],
    ],
  };
</script>

<Dialog title="Keyboard shortcuts" widthPx={700} {onclose}>
  <div class="groups">
    {#each Object.entries(GROUPS) as [title, entries] (title)}
      <section>
        <h3>{title}</h3>
        <dl>
          {#each entries as [keys, action] (action)}
            <dt class="row">
              {#each keys as key (key)}<Kbd {key} />{/each}
            </dt>
            <dd>{action}</dd>
          {/each}
        </dl>
      </section>
    {/each}
  </div>
</Dialog>

<style>
  .groups {
    display: grid;
    grid-template-columns: 1fr 1fr;
    gap: var(--space-4);
  }
  dl {
    display: grid;
    grid-template-columns: 116px 1fr;
    gap: var(--space-1);
    margin-top: var(--space-2);
  }
  dt {
    gap: var(--space-1);
  }
</style>
