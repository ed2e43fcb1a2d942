<!-- @component The other explanations of each track, side by side, and what accepting would rule out. -->
<script lang="ts">
  import Ellipsis from '@lucide/svelte/icons/ellipsis';
  import type { Candidate, Explanation, LinkRow } from '../../../core/api/contract';
  import Kbd from '../../components/Kbd.svelte';
  import LinkState from '../../components/LinkState.svelte';
  import Menu from '../../components/Menu.svelte';
  import Panel from '../../components/Panel.svelte';
  import Probability from '../../components/Probability.svelte';
  import { formatDuration, formatNumber, formatProbability, MISSING, plural } from '../../lib/format';
  import { shortcuts } from '../../lib/keys';
  import { pairKey } from '../../lib/pair';

  const { candidate, onvisit }: { candidate: Candidate; onvisit: (link: LinkRow) => unknown } = $props();

  const MOST_KEYS = 9;
  const MOST_NAMED = 2;
  const inWords = (link: LinkRow): string =>
    `${link.nameA} → ${link.nameB} (${formatProbability(link.probability)})`;
  const keyed = $derived(
    [...candidate.after, ...candidate.before].filter(({ kind }) => kind === 'rival').slice(0, MOST_KEYS),
  );
  const bindings = $derived(
    Object.fromEntries(keyed.map(({ link }, index) => [index + 1, () => link && onvisit(link)])),
  );
</script>

<svelte:window onkeydown={shortcuts(bindings)} />

{#snippet side(title: string, explanations: Explanation[])}
  <!-- svelte-ignore a11y_no_noninteractive_tabindex (a region that scrolls must take the keyboard) -->
  <div class="side" tabindex="0" role="group" aria-label={title}>
    <table>
      <thead>
        <tr>
          <th><h2 class="clip" {title}>{title}</h2></th><th class="number gap">Gap</th><th
            class="number factor"
          >
            ln B
          </th><th class="chance">Probability</th>
        </tr>
      </thead>
      <tbody>
        {#each explanations as explanation, index (index)}
          {@const { kind, track, link, probability } = explanation}
          <tr class:candidate={kind === 'candidate'}>
            <td>
              <span class="row">
                {#if kind === 'rival' && link}
                  <button
                    type="button"
                    class="link clip"
                    title="Review this rival"
                    onclick={() => onvisit(link)}
                  >
                    {track?.name}
                  </button>
                  {#if keyed.includes(explanation)}<span class="muted">
                      <Kbd key={String(keyed.indexOf(explanation) + 1)} />
                    </span>{/if}
                {:else}
                  <span class="clip">
                    {track?.name ?? (kind === 'new-object' ? 'A new object' : 'Not seen again')}
                  </span>
                {/if}
              </span>
            </td>
            <td class="number">{link ? formatDuration(link.gapS) : MISSING}</td>
            <td class="number">{formatNumber(link?.lnBayesFactor, 1)}</td>
            <td>
              {#if link?.state === 'accepted' || link?.state === 'rejected'}<LinkState
                  state={link.state}
                />{:else}<Probability value={probability} />{/if}
            </td>
          </tr>
        {/each}
      </tbody>
    </table>
  </div>
{/snippet}

<Panel grow flush>
  <div class="sides grow">
    {@render side(`After ${candidate.first.name}`, candidate.after)}
    {@render side(`Before ${candidate.second.name}`, candidate.before)}
  </div>
  <div class="excluded row small">
    <span class="muted">
      Accepting rules out{candidate.rulesOut.length > 0
        ? ` ${plural(candidate.rulesOut.length, 'link')}:`
        : ' no other link.'}
    </span>
    {#each candidate.rulesOut.slice(0, MOST_NAMED) as link (pairKey(link))}
      <button type="button" class="link clip" onclick={() => onvisit(link)}>{inWords(link)}</button>
    {/each}
    {#if candidate.rulesOut.length > MOST_NAMED}
      <Menu
        icon={Ellipsis}
        label="All the links that accepting rules out"
        items={candidate.rulesOut.map((link) => ({ label: inWords(link), run: () => onvisit(link) }))}
      />
    {/if}
  </div>
</Panel>

<style>
  .sides {
    display: grid;
    grid-template: minmax(0, 1fr) / 1fr 1fr;
  }
  .side {
    overflow: auto;
    padding: 6px;
  }
  .side + .side {
    border-left: 1px solid var(--border);
  }
  table {
    width: 100%;
    border-collapse: collapse;
    table-layout: fixed;
    font-size: var(--text-sm);
  }
  th {
    color: var(--muted);
    font-size: var(--text-xs);
    font-weight: 500;
    text-align: left;
  }
  h2 {
    color: var(--text);
    font-size: var(--text-sm);
  }
  th,
  td {
    height: 25px;
    padding: 0 0 0 6px;
  }
  :is(th, td).number {
    text-align: right;
  }
  :is(th, td):last-child {
    padding-left: 10px;
  }
  .gap {
    width: 48px;
  }
  .factor {
    width: 34px;
  }
  .chance {
    width: 96px;
  }
  .candidate {
    background: var(--accent-soft);
    font-weight: 570;
  }
  .row {
    gap: var(--space-1);
  }
  .excluded {
    flex: none;
    gap: 10px;
    height: 30px;
    padding: 0 var(--space-1) 0 var(--space-3);
    border-top: 1px solid var(--border);
    white-space: nowrap;
  }
</style>
