<!-- @component Previews a decision on every link in the filtered queue. -->
<script lang="ts">
  import type { LinkFilter } from '../../../core/api/contract';
  import Notice from '../../components/Notice.svelte';
  import Probability from '../../components/Probability.svelte';
  import ReasonDialog from '../../components/ReasonDialog.svelte';
  import { call } from '../../lib/api';
  import { formatCount, formatNumber, formatProbability, plural } from '../../lib/format';
  import { pairKey } from '../../lib/pair';
  import { resource } from '../../lib/resource.svelte';
  import { catalogue } from '../../state/catalogue.svelte';
  import { edits } from '../../state/edits.svelte';

  interface Props {
    verdict: 'accepted' | 'rejected';
    filter: LinkFilter;
    onclose: () => void;
    ondone: () => unknown;
  }
  const { verdict, filter, onclose, ondone }: Props = $props();

  const MOST_LISTED = 6;
  const verb = $derived(verdict === 'accepted' ? 'Accept' : 'Reject');
  const preview = resource(() => {
    void catalogue.revision;
    return call('review.bulkPreview', { filter, verdict });
  });

  async function confirm(note: string): Promise<void> {
    if (await edits.make(() => call('review.bulk', { filter, verdict, note }))) ondone();
  }
</script>

<ReasonDialog
  title="{verb} all listed links"
  confirmLabel="{verb} {plural(preview.value?.count ?? 0, 'link')}"
  disabled={preview.loading || !preview.value?.count}
  widthPx={520}
  onconfirm={confirm}
  {onclose}
>
  {#if preview.value}
    {@const { count, sample, skipped, lowestProbability, highestProbability, expectedWrong } = preview.value}
    {#if count > 0}
      <p>
        {plural(count, 'link')} with probabilities from {formatProbability(lowestProbability)} to {formatProbability(
          highestProbability,
        )} would be {verdict}.
      </p>
      <Notice tone={expectedWrong >= 0.5 ? 'warn' : 'good'}>
        By those probabilities, expect {expectedWrong < 0.1
          ? 'fewer than 0.1'
          : `about ${formatNumber(expectedWrong, expectedWrong < 10 ? 1 : 0)}`} of these decisions to be wrong.
      </Notice>
      <table class="plain" aria-label="The first of them">
        <tbody>
          {#each sample.slice(0, MOST_LISTED) as link (pairKey(link))}
            <tr>
              <td>{link.nameA} → {link.nameB}</td><td class="number">
                <Probability value={link.probability} />
              </td>
            </tr>
          {/each}
          {#if count > MOST_LISTED}<tr>
              <td class="muted" colspan="2">and {formatCount(count - MOST_LISTED)} more</td>
            </tr>{/if}
        </tbody>
      </table>
    {:else}
      <p>There is no undecided link to {verb.toLowerCase()} in this list.</p>
    {/if}
    {#if skipped > 0}<p class="muted">
        {plural(skipped, 'other')} would be left alone, being at odds with a decision or a likelier link.
      </p>{/if}
  {:else if preview.error}
    <Notice tone="bad">{preview.error}</Notice>
  {:else}
    <p class="muted">Working out what would change…</p>
  {/if}
</ReasonDialog>
