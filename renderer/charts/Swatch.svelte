<!-- @component The colour that something has in the plots: an index into the series, or a token's name. -->
<script lang="ts">
  import { SERIES_COLOURS } from './theme';

  const { colour }: { colour: number | string } = $props();
</script>

<span
  style:background="var(--{typeof colour === 'number' ? `series-${(colour % SERIES_COLOURS) + 1}` : colour})"
></span>

<style>
  span {
    display: inline-block;
    flex: none;
    width: 9px;
    height: 9px;
    border-radius: 50%;
  }
</style>
