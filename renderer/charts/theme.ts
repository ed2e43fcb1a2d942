import { MediaQuery } from 'svelte/reactivity';

/** The tokens of styles/tokens.css, resolved for a canvas. */
export interface Palette {
  font: string;
  text: string;
  muted: string;
  surface: string;
  border: string;
  grid: string;
  faint: string;
  accent: string;
  bad: string;
  /** The nth categorical colour, counted from 0; they repeat after `SERIES_COLOURS`. */
  series: (index: number) => string;
  /** The nth of four ordered colours. The first stands out most. */
  ramp: (index: number) => string;
}

export const SERIES_COLOURS = 8;

const dark = new MediaQuery('prefers-color-scheme: dark');

/** Reactive: an effect that calls this runs again when the theme changes. */
export function currentPalette(): Palette {
  void dark.current;
  const style = getComputedStyle(document.documentElement);
  const token = (name: string): string => style.getPropertyValue(`--${name}`).trim();
  // Read now, since asking for a computed style while a view redraws would force a style pass.
  const series = Array.from({ length: SERIES_COLOURS }, (_, index) => token(`series-${index + 1}`));
  const ramp = [1, 2, 3, 4].map((step) => token(`ramp-${step}`));
  return {
    font: token('font'),
    text: token('text'),
    muted: token('muted'),
    surface: token('surface'),
    border: token('border-strong'),
    grid: token('grid'),
    faint: token('faint'),
    accent: token('accent'),
    bad: token('bad'),
    series: (index) => series[index % SERIES_COLOURS],
    ramp: (index) => ramp[index],
  };
}

export function echartsTheme(palette: Palette): object {
  const small = { color: palette.muted, fontSize: 11, fontFamily: palette.font };
  const axis = {
    axisLine: { show: true, onZero: false, lineStyle: { color: palette.border } },
    axisTick: { show: false },
    axisLabel: { ...small, hideOverlap: true, margin: 6 },
    splitLine: { lineStyle: { color: palette.grid } },
    nameLocation: 'middle',
    nameTextStyle: small,
  };
  return {
    color: Array.from({ length: SERIES_COLOURS }, (_, index) => palette.series(index)),
    textStyle: small,
    valueAxis: axis,
    logAxis: axis,
    timeAxis: axis,
    categoryAxis: axis,
    legend: {
      top: 0,
      left: 8,
      bottom: 'auto',
      padding: 3,
      itemWidth: 10,
      itemHeight: 8,
      itemGap: 7,
      textStyle: small,
      inactiveColor: palette.faint,
    },
    tooltip: {
      confine: true,
      transitionDuration: 0,
      backgroundColor: palette.surface,
      borderColor: palette.border,
      padding: [5, 9],
      textStyle: { ...small, color: palette.text, fontSize: 12 },
    },
  };
}
