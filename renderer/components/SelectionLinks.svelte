<!-- @component The ways from a list to the other views of what is selected in it. -->
<script lang="ts">
  import { navigation } from '../state/navigation.svelte';
  import Button from './Button.svelte';
</script>

<Button small onclick={() => navigation.go('sky')}>Show on the sky</Button>
<Button small onclick={() => navigation.go('review', { onlySelected: true })}>Review their links</Button>
