import { init, type EChartsOption, type EChartsType } from './echarts';
import { echartsTheme, type Palette } from './theme';

export function toPng(chart: EChartsType, palette: Palette): Uint8Array {
  const url = chart.getDataURL({ type: 'png', pixelRatio: 2, backgroundColor: palette.surface });
  return Uint8Array.from(atob(url.slice(url.indexOf(',') + 1)), (character) => character.charCodeAt(0));
}

/** Draws the option again, off screen, with the vector renderer. */
export function toSvg(chart: EChartsType, option: EChartsOption, palette: Palette): string {
  const size = { width: chart.getWidth(), height: chart.getHeight() };
  // A font name in double quotes would end the SVG's style attribute.
  const copy = init(null, echartsTheme({ ...palette, font: 'sans-serif' }), {
    renderer: 'svg',
    ssr: true,
    ...size,
  });
  try {
    copy.setOption({ ...option, backgroundColor: palette.surface });
    return copy.renderToSVGString();
  } finally {
    copy.dispose();
  }
}
