<!-- @component The two tracks of a link, and its odds. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import type { Candidate, TrackRow } from '../../../core/api/contract';
  import Badge from '../../components/Badge.svelte';
  import LinkState from '../../components/LinkState.svelte';
  import Swatch from '../../charts/Swatch.svelte';
  import { call } from '../../lib/api';
  import {
    formatClock,
    formatDuration,
    formatLocalTime,
    formatNumber,
    formatSampledProbability,
    formatTime,
    MISSING,
  } from '../../lib/format';
  import { pairKey } from '../../lib/pair';
  import { resource } from '../../lib/resource.svelte';
  import { navigation } from '../../state/navigation.svelte';

  /** `ready`: the evidence has come, so that further work will not hold it up. */
  const { candidate, ready }: { candidate: Candidate; ready: boolean } = $props();
  const { link, first, second, decision } = $derived(candidate);
  /** A run weighs many links only as parts of longer arcs. Their own factor is then computed here. */
  const unweighed = $derived(link.lnBayesFactor === null ? pairKey(link) : undefined);
  const comparison = resource(() => {
    const key = unweighed;
    if (!key || !ready) return undefined;
    const { a, b } = untrack(() => link);
    return call('review.compare', { a, b }).then((result) => ({ key, ...result }));
  });
  const factor = $derived.by(() => {
    if (!unweighed) return formatNumber(link.lnBayesFactor, 1);
    if (comparison.value?.key !== unweighed) return comparison.error && !comparison.loading ? 'failed' : '…';
    const { status, lnBayesFactor } = comparison.value;
    return { ok: formatNumber(lnBayesFactor, 1), 'no-orbit': '−∞', failed: 'failed' }[status];
  });
  const fixed = $derived(link.state === 'accepted' || link.state === 'rejected');
  const stated = $derived(formatSampledProbability(link));
  const sites = $derived(first.site === second.site ? first.site : `${first.site} and ${second.site}`);
  const sameDay = $derived(formatTime(first.start).slice(0, 10) === formatTime(second.start).slice(0, 10));
  const particulars = $derived(
    [
      decision && `${decision.analyst}, ${formatLocalTime(decision.decidedAt)}`,
      `${formatDuration(link.gapS)} apart`,
      `${formatTime(first.start)} and ${(sameDay ? formatClock : formatTime)(second.start)} UTC`,
      `from ${sites}`,
      (first.label || second.label) &&
        `observers' labels ${first.label ?? MISSING} and ${second.label ?? MISSING}`,
    ]
      .filter(Boolean)
      .join(' · '),
  );
</script>

{#snippet track({ name, objectId }: TrackRow, colour: number)}
  <Swatch {colour} />
  <button
    type="button"
    class="link clip"
    title="Open the object of {name}"
    onclick={() => objectId !== null && navigation.openObject(objectId)}
  >
    {name}
  </button>
{/snippet}

<div class="headline">
  <div class="grow">
    <div class="row">
      <h2 class="row">{@render track(first, 0)} <span class="muted">→</span> {@render track(second, 1)}</h2>
      <LinkState state={link.state} />
      {#if !link.converged}<Badge
          tone="warn"
          title="The run's chains disagree on this link. Link again with more sweeps."
        >
          Not converged
        </Badge>{/if}
    </div>
    <p class="muted small clip" title={particulars}>{particulars}</p>
  </div>
  <dl>
    <div title="That both tracks are of one object, with every rival and every decision taken into account.">
      <dt>Probability {fixed ? 'by decision' : '± Monte Carlo error'}</dt>
      <dd class="number">
        {#if fixed}<strong>{link.state === 'accepted' ? 1 : 0}</strong>{:else}<strong>
            {stated.probability}
          </strong> <span class="muted">± {stated.error}</span>{/if}
      </dd>
    </div>
    <div
      title="How much better one orbit explains these two tracks than two orbits do. It leaves out the rivals and the prior odds."
    >
      <dt>Bayes factor</dt>
      <dd class="number">
        <span class="muted">ln B</span> <strong>{factor}</strong>
      </dd>
    </div>
    <div
      title="The uncertainty that a decision would remove from this link and from those that depend on it. One bit is one even chance."
    >
      <dt>Would settle</dt>
      <dd class="number">
        <strong>{formatNumber(link.settlesBits, 1)}</strong> <span class="muted">bits</span>
      </dd>
    </div>
  </dl>
</div>

<style>
  .headline {
    display: flex;
    align-items: center;
    gap: var(--space-4);
    padding: 6px var(--space-3);
    border: 1px solid var(--border);
    border-radius: var(--radius-lg);
    background: var(--surface);
  }
  h2 {
    gap: 6px;
    font-size: var(--text-lg);
  }
  h2 button {
    color: inherit;
  }
  dl {
    display: flex;
    flex: none;
  }
  dl div {
    padding: 0 var(--space-4);
    border-left: 1px solid var(--border);
  }
  dl div:last-child {
    padding-right: 0;
  }
  @media (max-width: 1180px) {
    .headline {
      gap: var(--space-2);
    }
    dl div {
      padding: 0 var(--space-2);
    }
  }
  dt {
    color: var(--muted);
    font-size: var(--text-xs);
  }
  strong {
    font-size: 20px;
    font-weight: 620;
    line-height: 1.2;
  }
</style>
