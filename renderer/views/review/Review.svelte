<script lang="ts">
  import ListChecks from '@lucide/svelte/icons/list-checks';
  import { untrack } from 'svelte';
  import type { Band, LinkState } from '../../../core/api/contract';
  import Menu from '../../components/Menu.svelte';
  import Page from '../../components/Page.svelte';
  import SearchBox from '../../components/SearchBox.svelte';
  import Segmented from '../../components/Segmented.svelte';
  import SelectionFilter from '../../components/SelectionFilter.svelte';
  import { call } from '../../lib/api';
  import { shortcuts } from '../../lib/keys';
  import { resource } from '../../lib/resource.svelte';
  import { onChange } from '../../lib/watch.svelte';
  import { catalogue } from '../../state/catalogue.svelte';
  import { edits } from '../../state/edits.svelte';
  import { navigation } from '../../state/navigation.svelte';
  import { selection } from '../../state/selection.svelte';
  import BulkDialog from './BulkDialog.svelte';
  import CandidateView from './CandidateView.svelte';
  import QueueDone from './QueueDone.svelte';
  import QueueList from './QueueList.svelte';
  import { keptSession } from './session.svelte';

  const STATES: Record<LinkState, string> = {
    open: 'Open',
    deferred: 'Deferred',
    accepted: 'Accepted',
    rejected: 'Rejected',
  };
  const BANDS: Record<Band | 'all', string> = {
    uncertain: 'Uncertain',
    likely: 'Likely',
    unlikely: 'Unlikely',
    all: 'All',
  };

  const session = keptSession();
  session.evidence.forget();
  const { filters } = session;
  let bulk = $state<'accepted' | 'rejected'>();

  const narrowed = resource(() => {
    void catalogue.revision;
    return filters.narrowing.search || filters.trackIds
      ? call('review.counts', filters.narrowing)
      : undefined;
  });
  const counts = $derived(narrowed.value ?? catalogue.summary?.queue);

  function arrive(): void {
    const { pair, onlySelected } = navigation.place;
    if (onlySelected)
      Object.assign(filters, { trackIds: [...selection.trackIds], state: 'open', band: 'all', search: '' });
    if (pair) void session.goToLink(pair);
    else if (onlySelected) void session.goToRow(0);
    else session.refresh();
  }

  $effect(() => {
    void navigation.place;
    untrack(arrive);
  });
  onChange(
    () => filters.query,
    () => void session.goToRow(0),
  );
  onChange(
    () => catalogue.revision,
    () => session.refresh(),
  );
  onChange(
    () => catalogue.summary?.currentRun?.id,
    () => session.evidence.forget(),
  );
  onChange(
    () => edits.revisited,
    (entry) => {
      session.lastDone = '';
      session.evidence.forget();
      void (entry?.pair ? session.goToLink(entry.pair) : session.goToRow(0));
    },
  );

  function askBulk(verdict: 'accepted' | 'rejected'): void {
    if (filters.undecided) bulk = verdict;
  }
</script>

<svelte:window
  onkeydown={shortcuts(
    {
      j: () => session.step(1),
      k: () => session.step(-1),
      'Shift+a': () => askBulk('accepted'),
      'Shift+r': () => askBulk('rejected'),
    },
    { repeating: ['j', 'k'] },
  )}
/>

<Page title="Review">
  {#snippet filter()}
    <Segmented
      label="Decision"
      bind:value={filters.state}
      options={(Object.keys(STATES) as LinkState[]).map((value) => ({
        value,
        label: STATES[value],
        count: counts?.[value].all,
      }))}
    />
    {#if filters.state === 'open'}
      <Segmented
        label="Probability"
        bind:value={filters.band}
        options={(Object.keys(BANDS) as (Band | 'all')[]).map((value) => ({
          value,
          label: BANDS[value],
          count: value === 'all' ? undefined : counts?.open[value],
        }))}
      />
    {/if}
  {/snippet}
  {#snippet actions()}
    <SelectionFilter of="trackIds" bind:only={filters.trackIds} />
    {#if filters.undecided}
      <Menu
        icon={ListChecks}
        text="Decide all"
        label="Decide all listed links"
        items={[
          { label: 'Accept all listed…', run: () => askBulk('accepted') },
          { label: 'Reject all listed…', run: () => askBulk('rejected') },
        ]}
      />
    {/if}
  {/snippet}
  <div class="layout grow">
    <QueueList {session}><SearchBox label="Find a track" bind:value={filters.search} /></QueueList>
    {#if session.candidate}
      <CandidateView {session} candidate={session.candidate} />
    {:else if session.candidate === null && counts}
      <QueueDone {filters} {counts} />
    {/if}
  </div>
</Page>
{#if bulk}
  <BulkDialog
    verdict={bulk}
    filter={filters.filter}
    onclose={() => (bulk = undefined)}
    ondone={() => session.goToRow(0)}
  />
{/if}

<style>
  .layout {
    display: grid;
    grid-template: minmax(0, 1fr) / clamp(196px, 19%, 320px) minmax(0, 1fr);
    gap: var(--space-2);
  }
</style>
