<!-- @component What to do when the queue is empty. -->
<script lang="ts">
  import CircleCheck from '@lucide/svelte/icons/circle-check';
  import Search from '@lucide/svelte/icons/search';
  import type { QueueCounts } from '../../../core/api/contract';
  import Button from '../../components/Button.svelte';
  import EmptyState from '../../components/EmptyState.svelte';
  import Panel from '../../components/Panel.svelte';
  import { plural } from '../../lib/format';
  import { navigation } from '../../state/navigation.svelte';
  import type { QueueFilters } from './filters.svelte';

  const { filters, counts }: { filters: QueueFilters; counts: QueueCounts } = $props();

  function show(changes: Partial<QueueFilters>): void {
    Object.assign(filters, changes);
  }
</script>

<Panel grow>
  {#if filters.search || filters.trackIds}
    <EmptyState icon={Search} title="No link matches">
      Try another filter above, or look at the whole queue.
      {#snippet actions()}<Button onclick={() => show({ search: '', trackIds: undefined })}>
          Show the whole queue
        </Button>{/snippet}
    </EmptyState>
  {:else if filters.state === 'open'}
    <EmptyState
      icon={CircleCheck}
      title={filters.band === 'all' ? 'No link is open' : `No ${filters.band} link is open`}
    >
      A link is uncertain if its probability lies between 0.01 and 0.99, likely above that and unlikely below.
      {#snippet actions()}
        <Button variant="primary" onclick={() => navigation.go('objects')}>See the objects</Button>
        {#if counts.deferred.all > 0}<Button onclick={() => show({ state: 'deferred' })}>
            Return to {plural(counts.deferred.all, 'deferred link')}
          </Button>{/if}
        {#if counts.open.likely > 0}<Button onclick={() => show({ band: 'likely' })}>
            Look at {plural(counts.open.likely, 'likely link')}
          </Button>{/if}
      {/snippet}
    </EmptyState>
  {:else}
    <EmptyState title="No link is {filters.state}">
      Links come here as you decide them.
      {#snippet actions()}<Button onclick={() => show({ state: 'open' })}>
          Show the open links
        </Button>{/snippet}
    </EmptyState>
  {/if}
</Panel>
