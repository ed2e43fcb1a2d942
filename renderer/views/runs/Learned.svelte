<!-- @component What a run learned from the tracks: the size of each family and each site's errors. -->
<script lang="ts">
  import type { RunDiagnostics, SiteErrors } from '../../../core/inference/types';
  import Panel from '../../components/Panel.svelte';
  import { familyName } from '../../lib/families';
  import { decimalsFor, formatCount, formatNumber } from '../../lib/format';

  const { families, siteErrors }: { families: RunDiagnostics['families']; siteErrors: SiteErrors[] } =
    $props();
</script>

{#if families.length > 0}
  <Panel title="Population learned">
    <table class="plain">
      <thead>
        <tr><th>Family</th><th class="number">Seen</th><th class="number">Detectable in orbit</th></tr>
      </thead>
      <tbody>
        {#each families as { family, seen, count } (family)}
          <tr>
            <td>{familyName(family)}</td>
            <td class="number">{formatCount(seen)}</td>
            <td class="number">
              {formatNumber(family === 'clutter' ? null : count, Math.min(0, decimalsFor(count)))}
            </td>
          </tr>
        {/each}
      </tbody>
    </table>
    <p class="muted small">
      The more objects there are in orbit, the likelier it is that two tracks match by chance.
    </p>
  </Panel>
{/if}
{#if siteErrors.length > 0}
  <Panel title="Learned for each site" wide>
    <table class="plain">
      <thead>
        <tr>
          <th>
            Site
          </th>{#each ['Scale', 'Jitter', 'Bias', 'Clock', 'Revisits', 'Returns', 'Follows up', 'Residual rms', 'Points'] as name (name)}<th
              class="number"
            >
              {name}
            </th>{/each}
        </tr>
      </thead>
      <tbody>
        {#each siteErrors as { site, scale, jitterS = 0, biasArcsec, timingS, revisits = 1, returns = 1, followsUp = 1, rmsArcsec, points }, index (index)}
          <tr>
            <td>{site}</td>
            <td class="number">×{formatNumber(scale, 2)}</td>
            <td class="number">{formatNumber(jitterS, 2, 's')}</td>
            <td class="number">{formatNumber(biasArcsec, 1, '″')}</td>
            <td class="number">{formatNumber(timingS, 2, 's')}</td>
            <td class="number">×{formatNumber(revisits, 1)}</td>
            <td class="number">×{formatNumber(returns, 1)}</td>
            <td class="number">×{formatNumber(followsUp, 1)}</td>
            <td class="number">{formatNumber(points > 0 ? rmsArcsec : null, 1, '″')}</td>
            <td class="number">{formatCount(points)}</td>
          </tr>
        {/each}
      </tbody>
    </table>
    <p class="muted small">
      Scale multiplies the stated errors, and jitter is the error of each point's time. Bias and clock error
      are shared by all points of a track. Revisits is how much likelier the site is than a survey to observe
      an object again in one night, Returns on a later night, and Follows up after another site.
    </p>
  </Panel>
{/if}
