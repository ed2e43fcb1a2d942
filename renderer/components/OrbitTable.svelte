<!-- @component An orbit's elements with their uncertainties. -->
<script lang="ts">
  import type { Estimate, OrbitSummary } from '../../core/inference/types';
  import { decimalsFor, formatEstimate, formatInterval, formatNumber } from '../lib/format';

  /** `brief` leaves out the credible intervals, for a narrow place. */
  const { orbit, brief = false }: { orbit: OrbitSummary; brief?: boolean } = $props();
  const rows = $derived([
    { label: 'Semi-major axis', estimate: orbit.aKm, unit: 'km' },
    { label: 'Eccentricity', estimate: orbit.e, unit: '' },
    { label: 'Inclination', estimate: orbit.iDeg, unit: '°' },
    { label: 'Area-to-mass', estimate: orbit.areaToMass, unit: 'm²/kg' },
  ]);

  /** A positive quantity whose error exceeds its mean is better told by its upper limit. */
  function summarise(estimate: Estimate, unit: string): string {
    if (!brief || estimate.sd < estimate.mean) return formatEstimate(estimate, unit);
    return `< ${formatNumber(estimate.high, decimalsFor(estimate.high), unit)} at 95%`;
  }
</script>

<table class="plain" class:brief>
  {#if !brief}
    <thead>
      <tr><th>Element</th><th class="number">Mean ± 1σ</th><th class="number">90% credible interval</th></tr>
    </thead>
  {/if}
  <tbody>
    {#each rows as { label, estimate, unit } (label)}
      {#if estimate}
        <tr>
          <th scope="row" class="muted">{label}</th>
          <td class="number" title="90% credible interval: {formatInterval(estimate, unit)}">
            {summarise(estimate, unit)}
          </td>
          {#if !brief}<td class="number">{formatInterval(estimate, unit)}</td>{/if}
        </tr>
      {/if}
    {/each}
    <tr>
      <th scope="row" class="muted">Residual rms</th>
      <td class="number">{formatNumber(orbit.rmsArcsec, 1, '″')}</td>
      {#if !brief}<td></td>{/if}
    </tr>
  </tbody>
</table>

<style>
  th {
    white-space: nowrap;
  }
  table :is(th, td):first-child {
    padding-left: 0;
  }
  table :is(th, td):last-child {
    padding-right: 0;
  }
  .brief {
    font-size: var(--text-sm);
  }
  .brief :is(th, td) {
    padding: 3px 0;
  }
</style>
