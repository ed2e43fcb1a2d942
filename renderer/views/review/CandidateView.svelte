<!-- @component One link, with all that is needed to decide it. -->
<script lang="ts">
  import type { Candidate } from '../../../core/api/contract';
  import Button from '../../components/Button.svelte';
  import Tabs from '../../components/Tabs.svelte';
  import { shortcuts } from '../../lib/keys';
  import { navigation } from '../../state/navigation.svelte';
  import { selection } from '../../state/selection.svelte';
  import DecisionBar from './DecisionBar.svelte';
  import EvidencePanel from './EvidencePanel.svelte';
  import Headline from './Headline.svelte';
  import { REVIEW_PANELS } from './panels';
  import { pairKey, type ReviewSession } from './session.svelte';

  const { session, candidate }: { session: ReviewSession; candidate: Candidate } = $props();
  const TABS = ['Evidence', ...Object.keys(REVIEW_PANELS)];
  let tab = $state(TABS[0]);
  const Extra = $derived(REVIEW_PANELS[tab]);
  const ready = $derived(Boolean(session.evidence ?? session.evidenceError));
  const key = $derived(pairKey(candidate.link));

  function showOnSky(): void {
    void selection.selectTracks([...candidate.firstArc, ...candidate.secondArc].map(({ id }) => id));
    navigation.go('sky');
  }
</script>

<svelte:window
  onkeydown={shortcuts({ s: showOnSky, e: () => (tab = TABS[(TABS.indexOf(tab) + 1) % TABS.length]) })}
/>

<section class="stack" aria-label="Link under review" aria-busy={!ready}>
  <Headline {candidate} {ready} />
  <Tabs label="Evidence" tabs={TABS} bind:open={tab}>
    {#snippet aside()}<p class="muted small clip" role="status">
        {session.lastDone && `Stored: ${session.lastDone}`}
      </p>
      <Button small variant="quiet" shortcut="S" onclick={showOnSky}>Show in Sky</Button>{/snippet}
    {#if Extra}
      {#key key}<Extra {candidate} />{/key}
    {:else}
      <EvidencePanel
        {candidate}
        evidence={session.evidence}
        error={session.evidenceError}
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
