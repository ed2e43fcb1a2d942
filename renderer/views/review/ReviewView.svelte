<script lang="ts">
  import NextStep from '../../components/NextStep.svelte';
  import Review from './Review.svelte';
</script>

<NextStep title="Review" needs="run"><Review /></NextStep>
