<script lang="ts">
  import { untrack } from 'svelte';
  import type { ObjectRow } from '../../../core/api/contract';
  import Button from '../../components/Button.svelte';
  import Dialog from '../../components/Dialog.svelte';
  import Field from '../../components/Field.svelte';
  import { call } from '../../lib/api';
  import { edits } from '../../state/edits.svelte';

  const { object, onclose }: { object: ObjectRow; onclose: () => void } = $props();
  const draft = $state(
    untrack(() => ({ name: object.name, tags: object.tags.join(', '), note: object.note })),
  );

  async function save(): Promise<void> {
    const tags = draft.tags
      .split(',')
      .map((tag) => tag.trim())
      .filter(Boolean);
    await edits.make(async () => {
      const outcome = await call('objects.label', {
        objectId: object.id,
        name: draft.name.trim(),
        tags,
        note: draft.note,
      });
      // After an error the dialog stays, so that nothing typed is lost.
      onclose();
      return outcome;
    });
  }
</script>

<Dialog title="Label {object.designation}" {onclose} onsubmit={save}>
  <Field label="Name"><input bind:value={draft.name} /></Field>
  <Field label="Tags" hint="Separated by commas."><input bind:value={draft.tags} /></Field>
  <Field label="Note"><textarea rows="4" bind:value={draft.note}></textarea></Field>
  {#snippet actions()}
    <Button onclick={onclose}>Cancel</Button>
    <Button variant="primary" type="submit">Save</Button>
  {/snippet}
</Dialog>
