import type { Tone } from '../lib/look';
import { errorMessage } from '../lib/errors';

interface Toast {
  id: number;
  message: string;
  tone: Tone;
  /** A toast replaces the last one on its topic. */
  topic: string;
  action?: { label: string; run: () => unknown };
}

const LIFETIME_MS = 6000;
const MOST_SHOWN = 3;

class Toasts {
  shown = $state.raw<Toast[]>([]);
  #nextId = 1;

  /** An error stays until it is dismissed; anything else goes by itself. */
  show(
    message: string,
    { tone = 'neutral', topic = message, action }: Partial<Pick<Toast, 'tone' | 'topic' | 'action'>> = {},
  ): void {
    const id = this.#nextId++;
    const others = this.shown.filter((toast) => toast.topic !== topic);
    this.shown = [...others, { id, message, tone, topic, action }].slice(-MOST_SHOWN);
    if (tone !== 'bad') setTimeout(() => this.dismiss(id), LIFETIME_MS);
  }

  dismiss(id: number): void {
    this.shown = this.shown.filter((toast) => toast.id !== id);
  }

  dismissTopic(topic: string): void {
    this.shown = this.shown.filter((toast) => toast.topic !== topic);
  }

  clear(): void {
    this.shown = [];
  }
}

export const toasts = new Toasts();

/** Runs something that the analyst asked for. If it throws, they are told why. */
export async function attempt<Value>(action: () => Promise<Value>): Promise<Value | undefined> {
  try {
    return await action();
  } catch (error) {
    report(error);
    return undefined;
  }
}

/** Work that was cancelled, as by closing its catalogue, has not failed. */
export function report(error: unknown): void {
  if (!(error instanceof Error && error.cause === 'cancelled'))
    toasts.show(errorMessage(error), { tone: 'bad' });
}
