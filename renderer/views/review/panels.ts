import type { Component } from 'svelte';
import type { Candidate } from '../../../core/api/contract';
import SettlePanel from '../follow-up/SettlePanel.svelte';

/** The review screen's tabs beside "Evidence", by label. Each is mounted afresh for each link. */
export const REVIEW_PANELS: Record<string, Component<{ candidate: Candidate }>> = {
  'Follow-up': SettlePanel,
};
