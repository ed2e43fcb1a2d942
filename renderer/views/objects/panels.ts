import type { Component } from 'svelte';
import type { ObjectDetail } from '../../../core/api/contract';
import ObjectPanel from '../follow-up/ObjectPanel.svelte';
import IdentityPanel from '../known/IdentityPanel.svelte';

/** Further tabs of an object's page, by label. */
export const OBJECT_PANELS: Record<string, Component<{ detail: ObjectDetail }>> = {
  Identity: IdentityPanel,
  'Follow-up': ObjectPanel,
};
