<script lang="ts">
  import BadgeCheck from '@lucide/svelte/icons/badge-check';
  import type { ObjectRow } from '../../../core/api/contract';
  import Badge from '../../components/Badge.svelte';
  import { formatProbability } from '../../lib/format';

  const { object }: { object: ObjectRow } = $props();
</script>

{#if object.trackCount === 0}
  <Badge>Retired</Badge>
{:else if object.status === 'confirmed'}
  <Badge tone="good" icon={BadgeCheck} title="Accepted links join all of its tracks.">Confirmed</Badge>
{:else}
  <Badge title="The probability that exactly these tracks make one object.">
    Proposed, probability {formatProbability(object.probability)}
  </Badge>
{/if}
