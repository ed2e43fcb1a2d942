<!-- @component The known objects that one of ours may be. -->
<script lang="ts">
  import type { ObjectDetail } from '../../../core/api/contract';
  import Button from '../../components/Button.svelte';
  import EmptyState from '../../components/EmptyState.svelte';
  import Notice from '../../components/Notice.svelte';
  import Panel from '../../components/Panel.svelte';
  import Probability from '../../components/Probability.svelte';
  import { call } from '../../lib/api';
  import { formatAngle } from '../../lib/format';
  import { resource } from '../../lib/resource.svelte';
  import { catalogue } from '../../state/catalogue.svelte';
  import { loadReference } from '../../state/load-reference';
  import { formatAge, STANDINGS } from './columns';

  const { detail }: { detail: ObjectDetail } = $props();
  const identities = resource(() => {
    void catalogue.revision;
    return call('known.identities');
  });
  const row = $derived(identities.value?.rows.find(({ objectId }) => objectId === detail.object.id));
</script>

{#if identities.error}
  <Notice tone="bad">{identities.error}</Notice>
{:else if row}
  <Panel title={STANDINGS[row.standing]}>
    {#if identities.value?.warning}<Notice tone="warn">{identities.value.warning}</Notice>{/if}
    <table class="plain">
      <thead>
        <tr>
          <th>It may be</th><th>Number</th><th>Designator</th><th>Probability</th>
          <th class="number">Offset</th><th class="number">Elements' age</th>
        </tr>
      </thead>
      <tbody>
        {#each row.candidates as { knownId, name, designator, probability, offsetArcsec, ageDays } (knownId)}
          <tr>
            <td>{name}</td><td>{knownId}</td><td>{designator}</td><td><Probability value={probability} /></td>
            <td class="number">{formatAngle(offsetArcsec)}</td><td class="number">{formatAge(ageDays)}</td>
          </tr>
        {/each}
        <tr>
          <td colspan="3">None of the known objects</td>
          <td colspan="3">
            <Probability
              value={Math.max(
                0,
                row.candidates.reduce((left, each) => left - each.probability, 1),
              )}
            />
          </td>
        </tr>
      </tbody>
    </table>
    {#if row.labels.length > 0}<p>The observers call it {row.labels.join(', ')}.</p>{/if}
  </Panel>
{:else if identities.loading}
  <EmptyState title="Comparing with the known objects" />
{:else if !identities.value?.span}
  <EmptyState title="No known objects yet">
    Load a catalogue of TLE or OMM to see which of them this is.
    {#snippet actions()}<Button variant="primary" onclick={() => loadReference('known')}>
        Load elements…
      </Button>{/snippet}
  </EmptyState>
{/if}
