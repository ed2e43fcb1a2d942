<script lang="ts">
  import Check from '@lucide/svelte/icons/check';
  import Clock from '@lucide/svelte/icons/clock';
  import X from '@lucide/svelte/icons/x';
  import type { LinkState } from '../../core/api/contract';
  import Badge from './Badge.svelte';

  const { state }: { state: LinkState } = $props();
</script>

{#if state === 'accepted'}
  <Badge tone="good" icon={Check}>Accepted</Badge>
{:else if state === 'rejected'}
  <Badge tone="bad" icon={X}>Rejected</Badge>
{:else if state === 'deferred'}
  <Badge tone="warn" icon={Clock}>Deferred</Badge>
{/if}
