<script lang="ts">
  const { size }: { size: number } = $props();
</script>

<svg width={size} height={size} viewBox="0 0 32 32" aria-hidden="true" fill="none" stroke-linecap="round">
  <rect width="32" height="32" rx="8" fill="#14233c" />
  <path d="M13 17q3-3 6-4.4" stroke="#c8d3e6" stroke-width="1.4" stroke-dasharray="0.1 2.6" />
  <path d="M6.5 24.5l4-5.2" stroke="#56b4e9" stroke-width="3" />
  <path d="M21.5 11.3l4.5-2" stroke="#f0a92e" stroke-width="3" />
</svg>
