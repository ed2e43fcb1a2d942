<!-- @component The review screen's tab with the observation that would best settle the link. -->
<script lang="ts">
  import type { Candidate } from '../../../core/api/contract';
  import { fieldOutline } from '../../../core/survey/follow-up/sky-region';
  import type { Suggestion } from '../../../core/survey/follow-up/types';
  import type { SkyLayer } from '../../charts/sky-layer';
  import SkyPlot from '../../charts/SkyPlot.svelte';
  import Facts from '../../components/Facts.svelte';
  import Notice from '../../components/Notice.svelte';
  import Panel from '../../components/Panel.svelte';
  import { call } from '../../lib/api';
  import { formatAngle, formatChance, formatNumber, formatProbability, formatTime } from '../../lib/format';
  import { resource } from '../../lib/resource.svelte';
  import ChanceChart from './ChanceChart.svelte';
  import PlanBar from './PlanBar.svelte';
  import PlanLayout from './PlanLayout.svelte';
  import { planning } from './planning.svelte';
  import { formatPointing } from './words';

  const { candidate }: { candidate: Candidate } = $props();

  $effect(() => planning.follow());
  const suggestion = resource(() => {
    const { a, b } = candidate.link;
    return (
      planning.plan &&
      call('followUp.settle', { a, b, telescope: planning.plan.telescope, start: planning.plan.time })
    );
  });

  function layersOf({ rivals, pointing }: Suggestion, fieldRadiusDeg: number): SkyLayer[] {
    const cloud = (linked: boolean): SkyLayer['points'] =>
      rivals.flatMap((rival) => (rival.linked === linked ? rival.cloud : []));
    return [
      { name: 'If not', kind: 'cloud', points: cloud(false), colour: 1, background: true },
      { name: 'If linked', kind: 'cloud', points: cloud(true), colour: 0, background: true },
      { name: 'Field', kind: 'path', points: fieldOutline(pointing, fieldRadiusDeg), colour: 'faint' },
    ];
  }
</script>

{#if planning.plan}
  {@const { telescope, time } = planning.plan}
  <PlanBar plan={planning.plan} when="time" />
  {#if suggestion.error}
    <Notice tone="bad">{suggestion.error}</Notice>
  {:else if suggestion.loading || !suggestion.value}
    <p class="muted">Following each explanation through the next 24 hours…</p>
  {:else if 'reason' in suggestion.value}
    <Notice tone="neutral">{suggestion.value.reason}</Notice>
  {:else}
    {@const best = suggestion.value}
    <PlanLayout>
      <Panel title="Suggested observation" grow>
        <Facts
          items={[
            { label: 'When', value: `${formatTime(best.time).slice(0, 16)} UTC` },
            { label: 'Point at', value: formatPointing(best.pointing) },
            { label: 'Elevation', value: formatNumber(best.elevationDeg, 0, '°') },
            {
              label: 'Settles it',
              value: `${formatChance(best.settleChance)} chance`,
              hint: 'That it leaves odds of 19 to 1 or more, if the object is detected',
            },
            {
              label: 'Rivals apart',
              value: formatAngle(3600 * best.separationDeg),
              hint: 'Between the likeliest explanation with the link and the likeliest without',
            },
          ]}
        />
        <table class="plain small">
          <thead><tr><th>One object</th><th class="number">Probability</th></tr></thead>
          <tbody>
            {#each best.rivals as { trackNames, probability, linked }, index (index)}
              <tr>
                <td>{trackNames.join(', ')}{linked ? ' (linked)' : ''}</td><td class="number">
                  {formatProbability(probability)}
                </td>
              </tr>
            {/each}
          </tbody>
        </table>
      </Panel>
      <ChanceChart
        title="Chance to settle it"
        description="At each time when the object can be seen, with the best pointing."
        start={time}
        lines={[
          {
            name: 'Settles it',
            joined: false,
            points: best.opportunities.map((each) => ({ time: each.time, chance: each.settleChance })),
          },
        ]}
        marked={best.time}
      />
      <SkyPlot
        title="The suggested field"
        description="Where each side expects an object."
        layers={layersOf(best, telescope.fieldRadiusDeg)}
      />
    </PlanLayout>
  {/if}
{/if}
