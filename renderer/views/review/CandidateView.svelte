<!-- @component One link, with all that is needed to decide it. -->
<script lang="ts">
  import type { Candidate } from '../../../core/api/contract';
  import Button from '../../components/Button.svelte';
  import Tabs from '../../components/Tabs.svelte';
  import { shortcuts } from '../../lib/keys';
  import { pairKey } from '../../lib/pair';
  import { navigation } from '../../state/navigation.svelte';
  import { selection } from '../../state/selection.svelte';
  import SettlePanel from '../follow-up/SettlePanel.svelte';
  import FullChainPanel from '../full-chain/FullChainPanel.svelte';
  import DecisionBar from './DecisionBar.svelte';
  import EvidencePanel from './EvidencePanel.svelte';
  import Headline from './Headline.svelte';

  import type { ReviewSession } from './session.svelte';

  const { session, candidate }: { session: ReviewSession; candidate: Candidate } = $props();
  const TABS = ['Evidence', 'Full chain', 'Follow-up'];
  let tab = $state(TABS[0]);
  const ready = $derived(Boolean(session.evidence.value ?? session.evidence.error));
  const key = $derived(pairKey(candidate.link));

  function showOnSky(): void {
    void selection.selectTracks([...candidate.firstArc, ...candidate.secondArc].map(({ id }) => id));
    navigation.go('sky');
  }
</script>

<svelte:window onkeydown={shortcuts({ s: showOnSky })} />

<section class="stack" aria-label="Link under review" aria-busy={!ready}>
  <Headline {candidate} {ready} />
  <Tabs label="Evidence" tabs={TABS} bind:open={tab}>
    {#snippet aside()}<p class="muted small clip" role="status">
        {session.lastDone && `Stored: ${session.lastDone}`}
      </p>
      <Button small variant="quiet" shortcut="S" onclick={showOnSky}>Show in Sky</Button>{/snippet}
    {#if tab === 'Full chain'}
      {#key key}<FullChainPanel {candidate} />{/key}
    {:else if tab === 'Follow-up'}
      {#key key}<SettlePanel {candidate} />{/key}
    {:else}
      <EvidencePanel
        {candidate}
        evidence={session.evidence.value}
        error={session.evidence.error}
        onvisit={(link) => session.goToLink(link)}
      />
    {/if}
  </Tabs>
  <DecisionBar {session} state={candidate.link.state} />
</section>

<style>
  section {
    gap: 6px;
  }
</style>
