import type { Instant } from '../../astro/time';

/** From the first to the last step of each unbroken run for which `holds` is true. */
export function spansWhere<Step extends { time: Instant }>(
  steps: readonly Step[],
  holds: (step: Step) => boolean,
): { start: Instant; end: Instant }[] {
  const spans: { start: Instant; end: Instant }[] = [];
  steps.forEach((step, i) => {
    if (!holds(step)) return;
    if (i > 0 && holds(steps[i - 1])) spans[spans.length - 1].end = step.time;
    else spans.push({ start: step.time, end: step.time });
  });
  return spans;
}
