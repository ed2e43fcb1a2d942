import type { Component } from 'svelte';
import type { Candidate } from '../../../core/api/contract';
import SettlePanel from '../follow-up/SettlePanel.svelte';
import FullChainPanel from '../full-chain/FullChainPanel.svelte';

/** The review screen's tabs beside "Evidence", by label. Each is mounted afresh for each link. */
export const REVIEW_PANELS: Record<string, Component<{ candidate: Candidate }>> = {
  'Full chain': FullChainPanel,
  'Follow-up': SettlePanel,
};
