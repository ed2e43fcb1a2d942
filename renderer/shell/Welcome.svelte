<script lang="ts">
  import FilePlus from '@lucide/svelte/icons/file-plus';
  import FolderOpen from '@lucide/svelte/icons/folder-open';
  import X from '@lucide/svelte/icons/x';
  import type { ShellState } from '../../electron/bridge';
  import Badge from '../components/Badge.svelte';
  import Button from '../components/Button.svelte';
  import { call } from '../lib/api';
  import { attempt } from '../state/toasts.svelte';
  import Logo from './Logo.svelte';

  const { shell }: { shell: ShellState } = $props();
  let opening = $state<string>();

  async function openSample(id: string): Promise<void> {
    opening = id;
    await attempt(() => call('document.openSample', { id }));
    opening = undefined;
  }
</script>

<main>
  <div class="stack column">
    <div class="row title">
      <Logo size={44} />
      <h1>Streaklink</h1>
      <span class="muted">{shell.version}</span>
    </div>
    <p class="lead">
      Streaklink works out which short telescope tracks belong to the same near-geosynchronous object.<br />
      It gives every link a probability, and brings the doubtful ones to you to decide.
    </p>
    <div class="choices">
      <section class="stack">
        <h2>Try a sample</h2>
        {#each shell.samples as sample, index (sample.id)}
          <button
            type="button"
            class={['card', { first: index === 0 }]}
            disabled={opening !== undefined}
            onclick={() => openSample(sample.id)}
          >
            <strong>{opening === sample.id ? 'Opening…' : sample.title}</strong>
            <span class="muted">{sample.description}</span>
          </button>
        {/each}
      </section>
      <section class="stack">
        <h2>Use your own observations</h2>
        <div class="row">
          <Button icon={FilePlus} onclick={() => attempt(() => call('document.new'))}>New catalogue…</Button>
          <Button icon={FolderOpen} onclick={() => attempt(() => call('document.open'))}>
            Open catalogue…
          </Button>
        </div>
        <p class="muted">
          A catalogue is one file that keeps your tracks, runs and decisions. You can also drop files on this
          window.
        </p>
        {#if shell.recent.length > 0}
          <h2>Recent</h2>
          <ul>
            {#each shell.recent as { name, path, missing } (path)}
              <li class="row">
                <button
                  type="button"
                  class="link clip"
                  onclick={() => attempt(() => call('document.openRecent', { path }))}
                >
                  {name}
                </button>
                {#if missing}<Badge tone="warn">Not found</Badge>{/if}
                <span class="muted small clip grow" title={path}>{path}</span>
                <Button
                  small
                  variant="quiet"
                  icon={X}
                  label="Remove {name} from this list"
                  onclick={() => attempt(() => call('document.forgetRecent', { path }))}
                />
              </li>
            {/each}
          </ul>
        {/if}
      </section>
    </div>
  </div>
</main>

<style>
  main {
    display: grid;
    overflow: auto;
    height: 100%;
    padding: var(--space-5);
  }
  .column {
    gap: var(--space-4);
    width: min(820px, 100%);
    margin: auto;
  }
  .title {
    gap: var(--space-3);
  }
  h1 {
    font-size: var(--text-xl);
  }
  .lead {
    font-size: 15px;
    line-height: 1.6;
  }
  .choices {
    display: grid;
    grid-template-columns: 1fr 1fr;
    gap: 40px;
    margin-top: var(--space-4);
  }
  .card {
    display: grid;
    gap: 2px;
    padding: var(--space-3) var(--space-4);
    border: 1px solid var(--border);
    border-radius: var(--radius-lg);
    background: var(--surface);
    text-align: left;
    cursor: pointer;
  }
  .card:hover,
  .first {
    border-color: var(--accent);
  }
  .first {
    background: var(--accent-soft);
  }
  strong {
    color: var(--accent);
    font-size: 14px;
    font-weight: 620;
  }
  ul {
    padding: 0;
  }
</style>
