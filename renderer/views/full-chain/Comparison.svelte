<!-- @component Both samplers' probabilities for the links of a check, and the chain's diagnostics. -->
<script lang="ts">
  import type { ChainCheck } from '../../../core/api/calls/full-chain';
  import Badge from '../../components/Badge.svelte';
  import { formatCount, formatLocalTime, formatNumber, plural } from '../../lib/format';
  import { chainAnswer, formatShare, isLink, withError, type CheckedLink } from './words';

  const { check }: { check: ChainCheck } = $props();

  /** Links that both samplers put below this are left out. */
  const NEGLIGIBLE = 0.001;
  const { tracks, links, acceptance, chains, sweeps, seed } = $derived(check.findings);
  const nameOf = (key: number): string => tracks.find(({ id }) => id === key)?.name ?? '';
  const interest = (link: CheckedLink): number =>
    4 * Number(isLink(link, check)) +
    2 * Number(link.disagrees) +
    Math.min(link.probability, 1 - link.probability);
  const shown = $derived(
    links
      .filter(
        (link) => isLink(link, check) || Math.max(link.probability, link.collapsed.probability) >= NEGLIGIBLE,
      )
      .sort((x, y) => interest(y) - interest(x)),
  );
</script>

<table class="plain small" aria-label="Both samplers compared">
  <thead>
    <tr>
      <th>Link</th>
      <th class="number">Full chain</th>
      <th class="number">Collapsed</th>
      <th class="number" title="How often the two tracks joined or parted">Flips</th>
      <th class="number" title="Below 1.05 when the chains agree">R-hat</th>
      <th class="number">Effective samples</th>
      <th>Outcome</th>
    </tr>
  </thead>
  <tbody>
    {#each shown as link (`${link.a},${link.b}`)}
      <tr class:asked={isLink(link, check)}>
        <td>{nameOf(link.a)} → {nameOf(link.b)}</td>
        <td class="number">{chainAnswer(link)}</td>
        <td class="number">{withError(link.collapsed)}</td>
        <td class="number">{formatCount(link.flips)}</td>
        <td class="number">{formatNumber(link.rhat, 3)}</td>
        <td class="number">{formatNumber(link.effectiveSamples, 0)}</td>
        <td>
          {#if link.disagrees}<Badge tone="bad">Disagree</Badge>
          {:else if link.status === 'unconverged'}<Badge tone="warn">Not converged</Badge>
          {:else if link.status === 'converged'}<Badge tone="good">Agree</Badge>
          {:else}<Badge>{link.status === 'bound' ? 'Within the bound' : 'Fixed'}</Badge>{/if}
        </td>
      </tr>
    {/each}
  </tbody>
</table>
<p class="muted small">
  {formatLocalTime(check.checkedAt)}: {plural(tracks.length, 'track')}, {plural(chains, 'chain')} of {plural(
    sweeps,
    'sweep',
  )}, seed {seed}. Accepted: {formatShare(acceptance.orbit)} of orbit updates, {formatShare(acceptance.jump)} of
  jumps.
</p>

<style>
  table {
    flex: none;
  }
  .asked {
    font-weight: 620;
  }
</style>
