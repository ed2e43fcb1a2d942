// Draws ECharts figures as inline SVG, without a browser.
import type { EChartsOption } from 'echarts';
import { LineChart, ScatterChart } from 'echarts/charts';
import { GridComponent, LegendComponent, MarkLineComponent, TitleComponent } from 'echarts/components';
import { init, use } from 'echarts/core';
import { SVGRenderer } from 'echarts/renderers';
import { Markup, markup } from './html';

use([
  LineChart,
  ScatterChart,
  GridComponent,
  LegendComponent,
  MarkLineComponent,
  TitleComponent,
  SVGRenderer,
]);

/** Okabe and Ito's colours, which stay distinct under the common colour deficiencies. */
export const COLOURS = {
  blue: '#0072b2',
  red: '#d55e00',
  green: '#009e73',
  purple: '#cc79a7',
  orange: '#e69f00',
  sky: '#56b4e9',
  ink: '#1c2430',
} as const;

export interface Frame {
  width: number;
  height: number;
  /** What the figure shows, for a reader who cannot see it. */
  description: string;
}

export function chartSvg(option: EChartsOption, frame: Frame): Markup {
  const { width, height } = frame;
  const chart = init(null, null, { renderer: 'svg', ssr: true, width, height });
  try {
    chart.setOption({
      animation: false,
      color: Object.values(COLOURS),
      // Without a browser ECharts measures text as Arial, so other fonts need the wider gap.
      textStyle: { fontFamily: 'Arial, Helvetica, Liberation Sans, sans-serif' },
      ...option,
      ...(option.legend && { legend: [option.legend].flat().map((legend) => ({ itemGap: 26, ...legend })) }),
    });
    const svg = new Markup(chart.renderToSVGString());
    return markup`<div role="img" aria-label="${frame.description}">${svg}</div>`;
  } finally {
    chart.dispose();
  }
}

/** A numeric axis that fits its data, with its name along it. */
export function valueAxis(
  name: string,
  nameGap = 28,
): { type: 'value'; name: string; nameLocation: 'middle'; nameGap: number; scale: true } {
  return { type: 'value', name, nameLocation: 'middle', nameGap, scale: true };
}
