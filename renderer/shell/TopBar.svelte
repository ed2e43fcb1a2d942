<script lang="ts">
  import FileUp from '@lucide/svelte/icons/file-up';
  import Keyboard from '@lucide/svelte/icons/keyboard';
  import Play from '@lucide/svelte/icons/play';
  import Redo from '@lucide/svelte/icons/redo-2';
  import SunMoon from '@lucide/svelte/icons/sun-moon';
  import Undo from '@lucide/svelte/icons/undo-2';
  import type { CatalogFile, Theme } from '../../electron/bridge';
  import Badge from '../components/Badge.svelte';
  import Button from '../components/Button.svelte';
  import Menu from '../components/Menu.svelte';
  import { call } from '../lib/api';
  import { plural } from '../lib/format';
  import { catalogue } from '../state/catalogue.svelte';
  import { desktop } from '../state/desktop.svelte';
  import { edits } from '../state/edits.svelte';
  import { imports } from '../state/imports.svelte';
  import { linking } from '../state/linking.svelte';
  import { attempt } from '../state/toasts.svelte';
  import RunProgress from '../views/runs/RunProgress.svelte';
  import Logo from './Logo.svelte';

  const { file }: { file: CatalogFile } = $props();
  const summary = $derived(catalogue.summary);

  const THEMES: [Theme, string][] = [
    ['system', 'Follow the system'],
    ['light', 'Light'],
    ['dark', 'Dark'],
  ];
  const themes = THEMES.map(([theme, label]) => ({
    label,
    run: () => attempt(() => call('shell.theme', { theme })),
  }));
</script>

<header class="row">
  <span class="logo"><Logo size={26} /></span>
  <strong class="clip" title={file.path}>{file.name}</strong>
  {#if summary?.readOnly}<Badge tone="warn">Read-only</Badge>{/if}
  <span class="muted clip grow">
    {#if summary}
      {plural(summary.tracks, 'track')}
      {#if summary.currentRun}· {plural(summary.linkedObjects, 'linked object')}{/if}
      {#if summary.currentRun && summary.newTracks > 0}· {plural(summary.newTracks, 'track')} not linked yet{/if}
    {/if}
  </span>
  {#if linking.progress}
    <RunProgress progress={linking.progress} />
  {:else}
    <Button icon={FileUp} onclick={() => imports.pick()}>Import…</Button>
    <Button
      icon={Play}
      variant={summary?.newTracks ? 'primary' : 'default'}
      disabled={!summary?.tracks}
      onclick={() => linking.ask()}
    >
      Link…
    </Button>
  {/if}
  <span class="row tools">
    <Button
      variant="quiet"
      icon={Undo}
      label={summary?.undo ? `Undo: ${summary.undo.summary}` : 'Undo'}
      disabled={!summary?.undo}
      onclick={() => edits.undo()}
    />
    <Button
      variant="quiet"
      icon={Redo}
      label={summary?.redo ? `Redo: ${summary.redo.summary}` : 'Redo'}
      disabled={!summary?.redo}
      onclick={() => edits.redo()}
    />
    <Menu icon={SunMoon} label="Theme" items={themes} />
    <Button
      variant="quiet"
      icon={Keyboard}
      label="Keyboard shortcuts"
      onclick={() => (desktop.showingShortcuts = true)}
    />
  </span>
</header>

<style>
  header {
    grid-column: 1 / -1;
    padding-right: var(--space-2);
    border-bottom: 1px solid var(--border);
    background: var(--surface);
  }
  .logo {
    display: flex;
    flex: none;
    justify-content: center;
    width: 68px;
    margin-right: var(--space-1);
  }
  strong {
    max-width: 30%;
    font-weight: 620;
  }
  .tools {
    flex: none;
    gap: 2px;
  }
</style>
