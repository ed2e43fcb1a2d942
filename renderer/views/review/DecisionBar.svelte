<script lang="ts">
  import Check from '@lucide/svelte/icons/check';
  import Clock from '@lucide/svelte/icons/clock';
  import X from '@lucide/svelte/icons/x';
  import type { LinkState } from '../../../core/api/contract';
  import Button from '../../components/Button.svelte';
  import { shortcuts } from '../../lib/keys';
  import { catalogue } from '../../state/catalogue.svelte';
  import { edits } from '../../state/edits.svelte';
  import type { ReviewSession } from './session.svelte';

  const { session, state: linkState }: { session: ReviewSession; state: LinkState } = $props();
  let note: HTMLInputElement;

  /** The second click of a double one would land on the next link. */
  const decide = (verdict: LinkState) => (event: UIEvent) =>
    event.detail > 1 || session.decide(verdict, event.timeStamp);

  /** Enter, held down on a button, would click it again and again. */
  function ignoreHeld(event: KeyboardEvent): void {
    if (event.repeat && event.key === 'Enter') event.preventDefault();
  }

  function leaveNote(event: KeyboardEvent): void {
    if (event.key === 'Enter' || event.key === 'Escape') note.blur();
  }
</script>

<svelte:window
  onkeydown={shortcuts({
    a: decide('accepted'),
    r: decide('rejected'),
    d: decide('deferred'),
    o: decide('open'),
    n: () => note.focus(),
  })}
/>

<div class="row" role="presentation" onkeydown={ignoreHeld}>
  <Button variant="good" icon={Check} shortcut="A" onclick={decide('accepted')}>Accept</Button>
  <Button variant="bad" icon={X} shortcut="R" onclick={decide('rejected')}>Reject</Button>
  {#if linkState === 'open'}
    <Button icon={Clock} shortcut="D" onclick={decide('deferred')}>Defer</Button>
  {:else}
    <Button shortcut="O" onclick={decide('open')}>Reopen</Button>
  {/if}
  <input
    class="grow"
    aria-label="Note"
    maxlength="10000"
    aria-keyshortcuts="N"
    placeholder={linkState === 'open' ? 'Why, if you wish (N)' : 'Note (N)'}
    bind:this={note}
    bind:value={session.note}
    onkeydown={leaveNote}
    onchange={() => session.saveNote()}
  />
  <span class="row steps history">
    <Button variant="quiet" shortcut="U" disabled={!catalogue.summary?.undo} onclick={() => edits.undo()}>
      Undo
    </Button>
    <Button
      variant="quiet"
      shortcut="Shift+U"
      disabled={!catalogue.summary?.redo}
      onclick={() => edits.redo()}
    >
      Redo
    </Button>
  </span>
  <span class="row steps">
    <Button variant="quiet" shortcut="K" onclick={() => session.step(-1)}>Back</Button>
    <Button variant="quiet" shortcut="J" onclick={() => session.step(1)}>Next</Button>
  </span>
</div>

<style>
  div {
    --control-height: 32px;
    gap: 6px;
    margin-top: 2px;
  }
  .steps {
    flex: none;
    gap: 0;
  }
  /* The top bar has these too. */
  @media (max-width: 1180px) {
    .history {
      display: none;
    }
  }
</style>
