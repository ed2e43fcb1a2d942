<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import { toasts } from '../state/toasts.svelte';
  import Button from '../components/Button.svelte';
  import Notice from '../components/Notice.svelte';
</script>

<section class="stack" aria-label="Messages" aria-live="polite">
  {#each toasts.shown as toast (toast.id)}
    <div>
      <Notice tone={toast.tone}>
        {toast.message}
        {#snippet actions()}
          {#if toast.action}
            {@const { label, run } = toast.action}
            <Button
              small
              onclick={() => {
                toasts.dismiss(toast.id);
                run();
              }}
            >
              {label}
            </Button>
          {/if}
          <Button small variant="quiet" icon={X} label="Dismiss" onclick={() => toasts.dismiss(toast.id)} />
        {/snippet}
      </Notice>
    </div>
  {/each}
</section>

<style>
  section {
    position: fixed;
    z-index: 10;
    top: 2px;
    left: 50%;
    translate: -50%;
    align-items: center;
    width: max-content;
    gap: var(--space-2);
    max-width: 560px;
  }
  div {
    border: 1px solid var(--border-strong);
    border-radius: var(--radius);
    box-shadow: var(--shadow);
    white-space: pre-line;
  }
</style>
