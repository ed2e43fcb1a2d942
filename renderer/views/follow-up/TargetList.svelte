<!-- @component The objects that a night can still save, and the outlook for the one at the cursor. -->
<script lang="ts">
  import CircleCheck from '@lucide/svelte/icons/circle-check';
  import { localNoon } from '../../../core/survey/darkness';
  import { TARGET_COLUMNS } from '../../../core/survey/follow-up/target-columns';
  import type { TargetRow } from '../../../core/survey/follow-up/types';
  import DataTable from '../../components/table/DataTable.svelte';
  import EmptyState from '../../components/EmptyState.svelte';
  import Notice from '../../components/Notice.svelte';
  import Panel from '../../components/Panel.svelte';
  import ProgressBar from '../../components/ProgressBar.svelte';
  import type { Column } from '../../components/table/columns';
  import { onEvent } from '../../lib/api';
  import { formatAngle, formatChance, formatNumber, formatTime, plural } from '../../lib/format';
  import { resource } from '../../lib/resource.svelte';
  import { navigation } from '../../state/navigation.svelte';
  import Outlook from './Outlook.svelte';
  import PlanBar from './PlanBar.svelte';
  import type { Plan } from './planning.svelte';
  import { targetsFor } from './target-cache';

  const { plan }: { plan: Plan } = $props();

  let loneTracks = $state(true);
  let fraction = $state(0);
  const list = resource(() => {
    fraction = 0;
    return targetsFor({ telescope: plan.telescope, night: plan.night, minTracks: loneTracks ? 1 : 2 });
  });
  let target = $derived<TargetRow | undefined>(list.value?.rows[0]);

  $effect(() => onEvent('followUp.progress', (progress) => (fraction = progress.fraction)));

  const SHOWN: Partial<Record<string, Omit<Column<TargetRow>, 'key' | 'value'>>> = {
    rank: { label: 'Rank', numeric: true, width: '60px' },
    object_id: {
      label: 'Object',
      text: ({ designation, name }) => `${designation} ${name}`,
      width: 'minmax(110px, 1.2fr)',
    },
    tracks: { label: 'Tracks', numeric: true, width: '70px' },
    time: {
      label: 'Best time',
      unit: 'UTC',
      text: ({ time }) => formatTime(time).slice(0, 16),
      numeric: true,
      width: '150px',
    },
    ra_deg: {
      label: 'RA',
      unit: '°',
      text: ({ pointing }) => formatNumber(pointing.raDeg, 3),
      numeric: true,
    },
    dec_deg: {
      label: 'Dec',
      unit: '°',
      text: ({ pointing }) => formatNumber(pointing.decDeg, 3),
      numeric: true,
    },
    elevation_deg: {
      label: 'Elevation',
      unit: '°',
      text: ({ elevationDeg }) => formatNumber(elevationDeg, 0),
      numeric: true,
    },
    semi_major_90_deg: {
      label: '90% length',
      text: ({ semiMajorDeg }) => formatAngle(2 * 3600 * semiMajorDeg),
      numeric: true,
    },
    catch_chance: {
      label: 'This night',
      text: ({ catchChance }) => formatChance(catchChance),
      numeric: true,
    },
    next_night_chance: {
      label: 'Next night',
      text: ({ nextNightChance }) => formatChance(nextNightChance),
      numeric: true,
    },
  };
  const columns = Object.entries(TARGET_COLUMNS).map(([key, value]): Column<TargetRow> => ({
    key,
    value,
    ...(SHOWN[key] ?? { label: key, exportOnly: true }),
  }));
</script>

<PlanBar {plan} when="night">
  <label class="row"><input type="checkbox" bind:checked={loneTracks} /> Include lone tracks</label>
</PlanBar>
{#if list.loading}
  <Panel grow>
    <p class="muted">Weighing each object's chances on this night and the next…</p>
    <ProgressBar {fraction} label="Ranking objects" />
  </Panel>
{:else if list.error}
  <Notice tone="bad">{list.error}</Notice>
{:else if list.value}
  {@const { rows, considered, unranked } = list.value}
  <Panel grow flush>
    <DataTable
      label="Targets"
      {columns}
      {rows}
      rowKey={({ objectId }) => objectId}
      selected={new Set(target ? [target.objectId] : [])}
      oncursor={(row) => (target = row)}
      onopen={({ objectId }) => navigation.openObject(objectId)}
    >
      {#snippet empty()}
        <EmptyState icon={CircleCheck} title="Nothing is gained by looking on this night">
          Each object either cannot be caught from here or will be as easy to catch a night later. Try another
          night, site or field.
        </EmptyState>
      {/snippet}
      {#snippet footer()}
        <span class="muted small">
          Of {plural(considered, 'object')}, those whose chance falls most by waiting a night.{unranked > 0
            ? ` No orbit could be sampled for ${unranked}.`
            : ''}
        </span>
      {/snippet}
    </DataTable>
  </Panel>
  {#if target}
    <Outlook
      subject={{ objectId: target.objectId }}
      name={target.designation}
      telescope={plan.telescope}
      start={localNoon(plan.telescope.site, plan.night)}
      planned={target}
    />
  {/if}
{/if}
