<!-- @component A modal dialog, open for as long as it is rendered. Enter submits, Escape closes. -->
<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import type { Snippet } from 'svelte';
  import Button from './Button.svelte';

  interface Props {
    title: string;
    widthPx?: number;
    onclose: () => void;
    /** Called by a `type="submit"` button once the native inputs inside are valid. */
    onsubmit?: () => unknown;
    children: Snippet;
    actions?: Snippet;
  }
  const { title, widthPx = 480, onclose, onsubmit, children, actions }: Props = $props();
  const id = $props.id();

  function show(dialog: HTMLDialogElement): () => void {
    const opener = document.activeElement;
    dialog.showModal();
    return () => {
      dialog.close();
      if (opener instanceof HTMLElement) opener.focus();
    };
  }

  function submit(event: SubmitEvent): void {
    event.preventDefault();
    onsubmit?.();
  }
</script>

<dialog aria-labelledby={id} style:width="{widthPx}px" oncancel={onclose} {@attach show}>
  <form onsubmit={submit}>
    <h2 {id}>{title}</h2>
    <div class="body stack">{@render children()}</div>
    {#if actions}<div class="actions row">{@render actions()}</div>{/if}
    <!-- Last in the form, so that the first field and not this button takes the focus. -->
    <div class="close"><Button variant="quiet" icon={X} label="Close" onclick={onclose} /></div>
  </form>
</dialog>

<style>
  dialog {
    max-width: calc(100vw - 48px);
    padding: 0;
    border: 1px solid var(--border);
    border-radius: var(--radius-lg);
    background: var(--surface);
    box-shadow: var(--shadow);
    color: inherit;
  }
  dialog::backdrop {
    background: rgb(8 12 20 / 50%);
  }
  form {
    display: flex;
    flex-direction: column;
    max-height: calc(100vh - 64px);
  }
  h2 {
    padding: var(--space-4) 48px var(--space-2) var(--space-4);
    font-size: var(--text-lg);
    overflow-wrap: anywhere;
  }
  .body {
    overflow: auto;
    padding: var(--space-1) var(--space-4) var(--space-4);
  }
  .actions {
    justify-content: flex-end;
    padding: var(--space-3) var(--space-4);
    border-top: 1px solid var(--border);
  }
  .close {
    position: absolute;
    top: var(--space-3);
    right: var(--space-3);
  }
</style>
