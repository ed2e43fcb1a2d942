<!-- @component Asks before an edit, and takes a note for the history. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import Button from './Button.svelte';
  import Dialog from './Dialog.svelte';
  import Field from './Field.svelte';

  interface Props {
    title: string;
    confirmLabel: string;
    disabled?: boolean;
    widthPx?: number;
    onconfirm: (note: string) => unknown;
    onclose: () => void;
    children: Snippet;
  }
  const { title, confirmLabel, disabled = false, widthPx, onconfirm, onclose, children }: Props = $props();
  let note = $state('');

  function onsubmit(): void {
    onconfirm(note.trim());
    onclose();
  }
</script>

<Dialog {title} {widthPx} {onclose} {onsubmit}>
  {@render children()}
  <Field label="Why" hint="Optional. It is kept in the history, where one step undoes this.">
    <!-- svelte-ignore a11y_autofocus (the dialog is modal, and Enter here confirms it) -->
    <input bind:value={note} autofocus />
  </Field>
  {#snippet actions()}
    <Button onclick={onclose}>Cancel</Button>
    <Button variant="primary" type="submit" {disabled}>{confirmLabel}</Button>
  {/snippet}
</Dialog>
