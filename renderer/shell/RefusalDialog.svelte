<!-- @component Says why an edit was stopped, and offers to withdraw the decisions in its way. -->
<script lang="ts">
  import type { Refusal } from '../../core/api/contract';
  import Button from '../components/Button.svelte';
  import Dialog from '../components/Dialog.svelte';
  import LinkState from '../components/LinkState.svelte';
  import { formatLocalTime, plural } from '../lib/format';

  const { refusal, onanswer }: { refusal: Refusal; onanswer: (replace: boolean) => void } = $props();

  const TITLES = {
    contradiction: 'That contradicts what is already known',
    'no-orbit': 'No orbit fits those tracks together',
    failed: 'The fit broke down',
  };
</script>

<Dialog title={TITLES[refusal.cause]} widthPx={560} onclose={() => onanswer(false)}>
  <p>{refusal.conflicts.length > 0 ? 'It cannot hold together with:' : refusal.reason}</p>
  {#each refusal.conflicts as { a, b, nameA, nameB, verdict, analyst, decidedAt, note } (`${a} ${b}`)}
    <div>
      <LinkState state={verdict} />
      <strong>{nameA} → {nameB}</strong>
      <p class="muted small">{analyst}, {formatLocalTime(decidedAt)}{note && `: ${note}`}</p>
    </div>
  {/each}
  <p class="muted">Nothing was changed.</p>
  {#snippet actions()}
    <Button onclick={() => onanswer(false)}>{refusal.conflicts.length > 0 ? 'Cancel' : 'OK'}</Button>
    {#if refusal.conflicts.length > 0}
      <Button variant="bad" onclick={() => onanswer(true)}>
        Withdraw {plural(refusal.conflicts.length, 'decision')} and go on
      </Button>
    {/if}
  {/snippet}
</Dialog>
