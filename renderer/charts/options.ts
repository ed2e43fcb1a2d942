// Pieces of ECharts options that every plot shares.
import { errorMessage } from '../lib/errors';
import type { EChartsOption } from './echarts';

export interface Hit {
  seriesIndex: number;
  dataIndex: number;
  seriesName: string;
  value: number[];
}

export interface Box {
  xMin: number;
  xMax: number;
  yMin: number;
  yMax: number;
}

/**
 * Margins that ECharts widens as far as the labels need, unless they are `fixed`. A plot that zooms
 * needs fixed ones: it would jitter otherwise, and ECharts 6 miscalculates them for an inverted axis.
 */
export function plotGrid({ legend = false, fixed = false } = {}): EChartsOption['grid'] {
  const shared = { right: 14, top: legend ? 26 : 8 };
  if (fixed) return { ...shared, left: 66, bottom: 40, outerBoundsMode: 'none' };
  return { ...shared, left: 10, bottom: 6, outerBoundsMode: 'same', outerBoundsContain: 'all' };
}

// Made once: `toLocaleString` with options builds a formatter for every label.
const TICK_FORMAT = new Intl.NumberFormat('en-GB', { maximumFractionDigits: 8, signDisplay: 'negative' });

export function tickLabel(value: number): string {
  return TICK_FORMAT.format(Number(value.toPrecision(10))).replace('-', '−');
}

interface ValueAxis {
  type: 'value';
  name: string;
  nameGap: number;
  nameMoveOverlap: boolean;
  scale: boolean;
  splitNumber: number;
  axisLabel: { formatter: (value: number) => string; showMinLabel: boolean; showMaxLabel: boolean };
}

/** `name` carries the unit. The ends go unlabelled, since zooming leaves them at odd values. */
export function valueAxis(name: string, formatter = tickLabel): ValueAxis {
  return {
    type: 'value',
    name,
    nameGap: 22,
    nameMoveOverlap: true,
    scale: true,
    splitNumber: 4,
    axisLabel: { formatter, showMinLabel: false, showMaxLabel: false },
  };
}

function tooltipElement(lines: string[]): HTMLElement {
  const box = document.createElement('div');
  box.setAttribute('role', 'tooltip');
  for (const [index, line] of lines.entries()) {
    const row = box.appendChild(document.createElement('div'));
    row.textContent = line;
    if (index === 0) row.style.fontWeight = '620';
  }
  return box;
}

/** A tooltip built from text nodes, so that markup in a name can never become an element. */
export function textTooltip(describe: (hit: Hit) => string[] | Promise<string[]>): EChartsOption['tooltip'] {
  return {
    trigger: 'item',
    formatter: (
      hit: unknown,
      ticket: string,
      update?: (ticket: string, content: HTMLElement) => void,
    ): HTMLElement => {
      const lines = describe(hit as Hit);
      if (Array.isArray(lines)) return tooltipElement(lines);
      const show = (found: string[]): void => update?.(ticket, tooltipElement(found));
      lines.then(show, (error: unknown) => show([errorMessage(error)]));
      return tooltipElement(['…']);
    },
  };
}

/** The range of some values with a margin on each side, and never narrower than `least`. */
export function paddedRange(
  values: Iterable<number>,
  least: number,
  margin = 0.05,
): { min: number; max: number } {
  let low = Infinity;
  let high = -Infinity;
  for (const value of values) {
    if (value < low) low = value;
    if (value > high) high = value;
  }
  if (low > high) return { min: -least / 2, max: least / 2 };
  const half = Math.max(least, (1 + 2 * margin) * (high - low)) / 2;
  return { min: (low + high) / 2 - half, max: (low + high) / 2 + half };
}
