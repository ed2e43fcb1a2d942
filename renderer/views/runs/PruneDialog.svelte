<script lang="ts">
  import Button from '../../components/Button.svelte';
  import Dialog from '../../components/Dialog.svelte';
  import Field from '../../components/Field.svelte';
  import { call } from '../../lib/api';
  import { plural } from '../../lib/format';
  import { attempt, toasts } from '../../state/toasts.svelte';

  const { onclose }: { onclose: () => void } = $props();
  let keep = $state(3);

  async function prune(): Promise<void> {
    const result = await attempt(() => call('runs.prune', { keep }));
    if (result) toasts.show(`Pruned ${plural(result.pruned, 'run')}.`);
    onclose();
  }
</script>

<Dialog title="Prune old runs" {onclose} onsubmit={prune}>
  <p>
    This drops the stored probabilities and checkpoints of old runs, and cannot be undone. Their settings and
    diagnostics, the run in use and all decisions stay.
  </p>
  <Field label="Newest runs to keep whole"><input type="number" required min="1" bind:value={keep} /></Field>
  {#snippet actions()}
    <Button onclick={onclose}>Cancel</Button>
    <Button variant="bad" type="submit">Prune</Button>
  {/snippet}
</Dialog>
