<!-- @component The manoeuvres that an orbit's tracks call for. -->
<script lang="ts">
  import type { OrbitSummary } from '../../core/inference/types';
  import { formatEstimate, formatInterval, formatNumber, formatProbability, formatTime } from '../lib/format';
  import Notice from './Notice.svelte';

  /** `brief` is for a narrow place. */
  const { orbit, brief = false }: { orbit: OrbitSummary; brief?: boolean } = $props();
  const burns = $derived(orbit.burns ?? []);
  /** An orbit from an older catalogue has only these times. */
  const undescribed = $derived(
    orbit.manoeuvres.filter((time) => !burns.some(({ from, to }) => from <= time && time <= to)),
  );
  const minute = (time: number): string => formatTime(time).slice(0, -3);
</script>

{#if burns.length > 0 && brief}
  {#each burns as { probability, from, to, deltaVMS } (from)}
    <p class="small">
      Manoeuvre of {formatEstimate(deltaVMS, 'm/s')} between {minute(from)} and {minute(to)} UTC, with probability
      {formatProbability(probability)}.
    </p>
  {/each}
{:else if burns.length > 0}
  <table class="plain">
    <thead>
      <tr><th>Manoeuvre between (UTC)</th><th class="number">Δv</th><th class="number">Probability</th></tr>
    </thead>
    <tbody>
      {#each burns as { probability, from, to, deltaVMS } (from)}
        <tr>
          <td>{minute(from)} and {minute(to)}</td>
          <td class="number" title="90% credible interval: {formatInterval(deltaVMS, 'm/s')}">
            {formatEstimate(deltaVMS, 'm/s')}
          </td>
          <td class="number">{formatProbability(probability)}</td>
        </tr>
      {/each}
    </tbody>
  </table>
  {#if orbit.burnIntervalDays}
    <p class="muted small">It seems to burn about every {formatNumber(orbit.burnIntervalDays, 0, 'days')}.</p>
  {/if}
{/if}
{#each undescribed as time (time)}
  <Notice tone="warn">Suspected manoeuvre near {formatTime(time)} UTC.</Notice>
{/each}
{#if orbit.limited}
  <Notice tone="warn">The sampler met its bound on work, so these intervals are rough.</Notice>
{/if}

<style>
  table :is(th, td):first-child {
    padding-left: 0;
  }
  table :is(th, td):last-child {
    padding-right: 0;
  }
</style>
