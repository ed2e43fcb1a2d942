<!-- @component Posteriors overlaid, each parameter against each other. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import Chart from './Chart.svelte';
  import { cornerOption, type CornerSet } from './corner';

  interface Props {
    /** Axis names, with their units. */
    parameters: readonly string[];
    sets: readonly CornerSet[];

    actions?: Snippet;
  }
  const { parameters, sets, actions }: Props = $props();
</script>

<Chart
  title="Posterior"
  description="Corner plot of {parameters.join(', ')} for {sets.map(({ name }) => name).join(', ')}."
  option={(palette) => cornerOption(parameters, sets, palette)}
  {actions}
/>
