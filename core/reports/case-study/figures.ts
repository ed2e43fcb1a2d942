// The paper's figures, drawn from a study.
import type { EChartsOption, SeriesOption } from 'echarts';
import type { Equinoctial, Track } from '../../astro/records';
import { toRaDec } from '../../astro/vector';
import { sharedOrbit } from '../../inference/product-space/estimates';
import { chartSvg, COLOURS, valueAxis } from '../chart';
import type { Markup } from '../html';
import { CORNER_SIZE_PX, cornerOption } from './corner';
import { PAPER_ORBITS, POINT_TIMES_S, REVISIT_S, sightKm } from './scenes';
import { PRIOR_ODDS, SCENARIOS, THINNING, type Scenario, type Study } from './study';

export const PUBLISHED: Record<Scenario, number> = { same: 0.97, distinct: 0.45 };
export const SCENARIO_NAMES: Record<Scenario, string> = { same: 'Same object', distinct: 'Distinct objects' };
const PATH_POINTS = 400;
export const TRACE_SWEEPS = 120;

const WIDTH_PX = 912;
const ELEMENT_NAMES = ['a (km)', 'h', 'k', 'λ₀ (rad)', 'p', 'q'];
const SCENARIO_COLOURS: Record<Scenario, string> = { same: COLOURS.blue, distinct: COLOURS.purple };
const LINE = { type: 'line', symbol: 'none', silent: true } as const;

const asRow = ({ aKm, h, k, lambdaRad, p, q }: Equinoctial): number[] => [aKm, h, k, lambdaRad, p, q];
const onPanel = (index: number): { xAxisIndex: number; yAxisIndex: number } => ({
  xAxisIndex: index,
  yAxisIndex: index,
});

/** Equal panels in two columns, each with room for its axes. */
function panelGrid(rows: number, rowPx: number, topPx: number): EChartsOption['grid'] {
  return Array.from({ length: 2 * rows }, (_, index) => ({
    left: 70 + (index % 2) * (WIDTH_PX / 2),
    top: topPx + Math.floor(index / 2) * rowPx,
    width: WIDTH_PX / 2 - 96,
    height: rowPx - 72,
    outerBoundsMode: 'none',
  }));
}

export function elementTraces({ singleVisit: [chain] }: Study): Markup {
  const every = Math.ceil(chain[0].length / 1000);
  return chartSvg(
    {
      grid: panelGrid(3, 190, 14),
      xAxis: chain.map((values, gridIndex) => ({
        ...valueAxis('Step (thousands)', 24),
        axisLine: { onZero: false },
        gridIndex,
        min: 0,
        max: (values.length * THINNING) / 1000,
      })),
      yAxis: ELEMENT_NAMES.map((name, gridIndex) => ({ ...valueAxis(name, 52), gridIndex, splitNumber: 3 })),
      series: chain.map((values, index) => ({
        ...LINE,
        ...onPanel(index),
        color: COLOURS.blue,
        lineStyle: { width: 0.6 },
        data: values.flatMap((value, i) => (i % every === 0 ? [[(i * THINNING) / 1000, value]] : [])),
      })),
    },
    { width: WIDTH_PX, height: 565, description: 'Traces of the six elements for one visit' },
  );
}

/** Every 400th step of both chains, as in the paper. */
export function singleVisitSamples({ singleVisit }: Study): number[][] {
  return ELEMENT_NAMES.map((_, j) =>
    singleVisit.flatMap((chain) => chain[j].filter((_, i) => (i * THINNING) % 400 === 0)),
  );
}

export function singleVisitCorner(study: Study): Markup {
  const sets = [{ name: 'Visit 1', colour: COLOURS.red, columns: singleVisitSamples(study) }];
  return chartSvg(
    cornerOption({ names: ELEMENT_NAMES, sets, marks: [asRow(PAPER_ORBITS[0])], mostPoints: 1250 }),
    {
      width: CORNER_SIZE_PX,
      height: CORNER_SIZE_PX,
      description: 'Corner plot of the posterior from one visit',
    },
  );
}

export function overlay({ posteriors }: Study): Markup {
  const sets = [
    { name: 'Visit 1, object 1', colour: COLOURS.red, columns: posteriors.first },
    { name: 'Visit 2, object 2', colour: COLOURS.green, columns: posteriors.other },
    { name: 'Both visits, rightly linked', colour: COLOURS.blue, columns: posteriors.same },
    { name: 'Both visits, wrongly linked', colour: COLOURS.purple, columns: posteriors.distinct },
  ];
  return chartSvg(
    cornerOption({ names: ELEMENT_NAMES, sets, marks: PAPER_ORBITS.map(asRow), mostPoints: 500 }),
    {
      width: CORNER_SIZE_PX,
      height: CORNER_SIZE_PX,
      description: 'Corner plot of four posteriors from one visit and from two',
    },
  );
}

export function hkPath({ singleVisit: [[, h, k]] }: Study): Markup {
  const path = h.slice(0, PATH_POINTS).map((value, i) => [value, k[i]]);
  const shades = ['#f0c419', '#e69f00', '#d55e00', '#a6397a', '#4b1d91'];
  const part = Math.ceil(path.length / shades.length);
  return chartSvg(
    {
      legend: { top: 0, icon: 'roundRect' },
      grid: { left: 70, right: 20, top: 40, bottom: 50 },
      xAxis: { ...valueAxis('h'), axisLine: { onZero: false } },
      yAxis: { ...valueAxis('k', 44), axisLine: { onZero: false } },
      series: shades.map((color, index) => ({
        type: 'line',
        name: `to step ${(Math.min(path.length, (index + 1) * part) * THINNING).toLocaleString('en-GB')}`,
        color,
        symbol: 'circle',
        symbolSize: 4,
        lineStyle: { width: 0.5, opacity: 0.5 },
        data: path.slice(index * part, (index + 1) * part + 1),
      })),
    },
    { width: 700, height: 520, description: 'The path of the chain in the h-k plane' },
  );
}

export function skyTracks({ visits }: Study): Markup {
  const [start, end] = [-120, REVISIT_S + POINT_TIMES_S[3] + 120];
  const pathOf = (orbit: Equinoctial): number[][] =>
    Array.from({ length: 61 }, (_, i) => toRaDec(sightKm(orbit, start + ((end - start) * i) / 60))).map(
      ({ raDeg, decDeg }) => [raDeg, decDeg],
    );
  const streaks = ({ observations }: Track): (number | null)[][] => {
    const ends = observations.map(({ raDeg, decDeg }) => [raDeg, decDeg]);
    return [...ends.slice(0, 2), [null, null], ...ends.slice(2), [null, null]];
  };
  const layers = (index: number): SeriesOption[] => [
    {
      ...LINE,
      ...onPanel(index),
      name: 'Orbit 1',
      color: COLOURS.ink,
      lineStyle: { width: 0.8 },
      data: pathOf(PAPER_ORBITS[0]),
    },
    {
      ...LINE,
      ...onPanel(index),
      name: 'Object 1',
      color: COLOURS.red,
      lineStyle: { width: 5 },
      data: [...streaks(visits.first), ...streaks(visits.same)],
    },
    {
      ...LINE,
      ...onPanel(index),
      name: 'Object 2',
      color: COLOURS.blue,
      lineStyle: { width: 5 },
      data: streaks(visits.distinct),
    },
  ];
  const later = [...visits.same.observations, ...visits.distinct.observations];
  const around = (values: number[]): { min: number; max: number } => ({
    min: Math.floor(5 * Math.min(...values) - 0.5) / 5,
    max: Math.ceil(5 * Math.max(...values) + 0.5) / 5,
  });
  const [ra, dec] = [valueAxis('Right ascension (°)'), valueAxis('Declination (°)', 44)];
  return chartSvg(
    {
      legend: { top: 0, icon: 'roundRect' },
      grid: panelGrid(1, 380, 40),
      xAxis: [ra, { ...ra, gridIndex: 1, ...around(later.map(({ raDeg }) => raDeg)) }],
      yAxis: [dec, { ...dec, gridIndex: 1, ...around(later.map(({ decDeg }) => decDeg)) }],
      series: [...layers(0), ...layers(1)],
    },
    { width: WIDTH_PX, height: 400, description: 'The tracks of both objects on the sky' },
  );
}

export function selectorTraces({ links }: Study): Markup {
  const panels = SCENARIOS.flatMap((scenario) => [
    { title: `${SCENARIO_NAMES[scenario]}: with the joint jump`, trace: links[scenario].balanced.traces[0] },
    {
      title: `${SCENARIO_NAMES[scenario]}: the literal update alone`,
      trace: links[scenario].literalBalanced.traces[0],
    },
  ]);
  const shown = (values: Uint8Array | Float32Array): number[][] =>
    [...values.subarray(0, TRACE_SWEEPS)].map((value, sweep) => [sweep + 1, value]);
  return chartSvg(
    {
      legend: { top: 0 },
      title: panels.map(({ title }, index) => ({
        text: title,
        left: 64 + (index % 2) * (WIDTH_PX / 2),
        top: 30 + Math.floor(index / 2) * 200,
        textStyle: { fontSize: 13, fontWeight: 500 },
      })),
      grid: panelGrid(2, 200, 60),
      xAxis: panels.map((_, gridIndex) => ({
        ...valueAxis('Sweep', 24),
        gridIndex,
        min: 0,
        max: TRACE_SWEEPS,
        axisLine: { onZero: false },
      })),
      yAxis: panels.map((_, gridIndex) => ({
        gridIndex,
        min: -0.1,
        max: 1.1,
        splitLine: { show: false },
        axisLabel: { customValues: [0, 0.5, 1] },
        axisTick: { customValues: [0, 0.5, 1] },
      })),
      series: panels.flatMap(({ trace }, index): SeriesOption[] => [
        {
          ...LINE,
          ...onPanel(index),
          name: 'Track 2 selects orbit 1',
          color: COLOURS.ink,
          step: 'middle',
          lineStyle: { width: 1 },
          data: shown(sharedOrbit(trace.selectors, 2, [0, 1])),
        },
        {
          ...LINE,
          ...onPanel(index),
          name: 'Its Dirichlet weight',
          color: COLOURS.red,
          lineStyle: { width: 1, type: 'dashed' },
          data: shown(trace.firstWeights),
        },
      ]),
    },
    { width: WIDTH_PX, height: 440, description: 'Traces of the selector with and without the joint jump' },
  );
}

export const probabilityAt = (lnBayesFactor: number, odds: number): number =>
  1 / (1 + Math.exp(-lnBayesFactor) / odds);

export function oddsCurves({ links }: Pick<Study, 'links'>): Markup {
  const powers = Array.from({ length: 131 }, (_, i) => -i / 10);
  return chartSvg(
    {
      legend: { top: 0, icon: 'roundRect' },
      grid: { left: 70, right: 110, top: 40, bottom: 50 },
      xAxis: { ...valueAxis('log₁₀ of the prior odds'), min: -13, max: 0, interval: 1 },
      yAxis: { ...valueAxis('Probability of the link', 40), min: 0, max: 1, axisLine: { onZero: false } },
      series: SCENARIOS.flatMap((scenario): SeriesOption[] => {
        const { lnBayesFactor, byOdds } = links[scenario];
        const named = { name: SCENARIO_NAMES[scenario], color: SCENARIO_COLOURS[scenario] };
        return [
          {
            ...LINE,
            ...named,
            data: powers.map((power) => [power, probabilityAt(lnBayesFactor.ln, 10 ** power)]),
            markLine: {
              symbol: 'none',
              label: { formatter: 'published {c}' },
              data: [{ yAxis: PUBLISHED[scenario] }],
            },
          },
          {
            type: 'scatter',
            ...named,
            symbolSize: 8,
            data: byOdds.map(({ probability }, i) => [Math.log10(PRIOR_ODDS[i]), probability]),
          },
        ];
      }),
    },
    { width: WIDTH_PX, height: 360, description: 'Link probability against prior odds' },
  );
}
