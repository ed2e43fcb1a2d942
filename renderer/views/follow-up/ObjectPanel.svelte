<!-- @component The follow-up tab of an object's page. -->
<script lang="ts">
  import type { ObjectDetail } from '../../../core/api/contract';
  import Outlook from './Outlook.svelte';
  import PlanBar from './PlanBar.svelte';
  import { planning } from './planning.svelte';

  const { detail }: { detail: ObjectDetail } = $props();

  $effect(() => planning.follow());
</script>

{#if planning.plan}
  <PlanBar plan={planning.plan} when="time" />
  <Outlook
    subject={{ objectId: detail.object.id }}
    name={detail.object.designation}
    telescope={planning.plan.telescope}
    start={planning.plan.time}
  />
{/if}
