<!-- @component A probability as a short bar and a number. -->
<script lang="ts">
  import { formatProbability } from '../lib/format';

  const { value }: { value: number } = $props();
</script>

<span class="probability number">
  <span class="bar"><span style:width="{100 * value}%"></span></span>
  <span class="digits">{formatProbability(value)}</span>
</span>

<style>
  .probability {
    display: inline-flex;
    align-items: center;
    gap: 6px;
  }
  .bar {
    overflow: hidden;
    width: 30px;
    height: 5px;
    border-radius: 3px;
    background: var(--border);
  }
  .bar span {
    display: block;
    height: 100%;
    background: var(--accent);
  }
  .digits {
    min-width: 6ch;
    text-align: left;
  }
</style>
