<!-- @component Posteriors overlaid, each parameter against each other. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import Chart from './Chart.svelte';
  import { cornerOption, type CornerSet } from './corner';

  interface Props {
    title?: string;
    /** Axis names, with their units. */
    parameters: readonly string[];
    sets: readonly CornerSet[];
    heightPx?: number;
    actions?: Snippet;
  }
  const { title = 'Posterior', parameters, sets, heightPx, actions }: Props = $props();
</script>

<Chart
  {title}
  description="Corner plot of {parameters.join(', ')} for {sets.map(({ name }) => name).join(', ')}."
  option={(palette) => cornerOption(parameters, sets, palette)}
  {heightPx}
  {actions}
/>
