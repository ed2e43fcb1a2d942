import type { LucideProps } from '@lucide/svelte';
import type { Component } from 'svelte';

export type Icon = Component<LucideProps>;

/** A tone always comes with words or an icon: colour never carries a meaning alone. */
export type Tone = 'neutral' | 'accent' | 'good' | 'warn' | 'bad';
