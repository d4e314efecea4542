// The residuals of all runs, on a log scale.
import { signal } from '@preact/signals';
import type { VNode } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import uPlot from 'uplot';
import { type Run, runs, trueResidual } from '../state/runs.js';

const HEIGHT = 280;
/** Where a residual of zero is drawn, which has no place on a log scale. */
const ZERO = 1e-17;
const GOLDEN_ANGLE = 137.508;

const darkScheme = matchMedia('(prefers-color-scheme: dark)');
const isDark = signal(darkScheme.matches);
darkScheme.addEventListener('change', () => (isDark.value = darkScheme.matches));

/** Hues a golden angle apart never repeat, and three levels of lightness part those that come close. */
export function colourOf({ number }: Run): string {
  const lightness = (isDark.value ? 0.74 : 0.58) + [0, -0.1, 0.1][Math.floor((number - 1) / 5) % 3];
  return `oklch(${lightness.toFixed(2)} 0.16 ${((258 + GOLDEN_ANGLE * (number - 1)) % 360).toFixed(1)})`;
}

function decades(_plot: uPlot, _axis: number, least: number, most: number): number[] {
  const [low, high] = [least, most].map((value) => Math.round(Math.log10(value)));
  const stride = Math.ceil((high - low) / 9) || 1;
  return Array.from({ length: Math.floor((high - low) / stride) + 1 }, (_, k) =>
    Number(`1e${high - k * stride}`),
  ).reverse();
}

function optionsFor(holder: HTMLElement, colours: string[]): uPlot.Options {
  const faint = { stroke: '#8884', width: 1 };
  const axis = {
    stroke: getComputedStyle(holder).color,
    grid: faint,
    ticks: faint,
    labelFont: '13px system-ui, sans-serif',
  };
  return {
    width: holder.clientWidth,
    height: HEIGHT,
    legend: { show: false },
    cursor: { show: false },
    scales: {
      x: { time: false, range: (_plot, _least, most) => [0, Math.max(most ?? 10, 1)] },
      y: {
        distr: 3,
        range: (_plot, least, most) => [
          10 ** Math.floor(Math.log10(Math.min(least ?? 1e-8, 0.1))),
          10 ** Math.ceil(Math.log10(Math.max(most ?? 1, 1))),
        ],
      },
    },
    axes: [
      {
        ...axis,
        label: 'step',
        size: 32,
        labelSize: 20,
        incrs: [0, 1, 2, 3, 4, 5, 6, 7].flatMap((power) => [1, 2, 5].map((unit) => unit * 10 ** power)),
      },
      {
        ...axis,
        label: 'relative residual',
        size: 62,
        labelSize: 20,
        splits: decades,
        filter: (_plot, splits) => splits,
        values: (_plot, splits) => splits.map((value) => value.toExponential(0).replace('e+', 'e')),
      },
    ],
    series: [
      {},
      ...colours.flatMap((stroke) => [
        { stroke, width: 2, spanGaps: true, points: { show: false } },
        { stroke, points: { show: true, size: 11, fill: stroke } },
      ]),
    ],
  };
}

/** For each run, its curve and the one point of its true residual. */
function dataOf(shown: Run[]): uPlot.AlignedData {
  if (shown.length === 0) return [[], [], []];
  const drawn = (values: number[]): number[] =>
    values.map((value) => Math.min(Math.max(value || ZERO, 1e-300), 1e300));
  return uPlot.join(
    shown.flatMap(({ curve: { steps, residuals }, job }): uPlot.AlignedData[] => {
      const residual = trueResidual(job);
      const last = steps.at(-1) ?? job?.result?.iterations ?? 0;
      return [[steps, drawn(residuals)], residual === undefined ? [[], []] : [[last], drawn([residual])]];
    }),
  );
}

export function Plot(): VNode {
  const holder = useRef<HTMLDivElement>(null);
  const plot = useRef<uPlot | undefined>(undefined);
  const colours = runs.value.length > 0 ? runs.value.map(colourOf) : ['transparent'];
  useEffect(() => {
    const element = holder.current!;
    const made = (plot.current = new uPlot(optionsFor(element, colours), dataOf(runs.value), element));
    const observer = new ResizeObserver(() => made.setSize({ width: element.clientWidth, height: HEIGHT }));
    observer.observe(element);
    return () => {
      observer.disconnect();
      made.destroy();
    };
  }, [colours.join(), isDark.value]);
  useEffect(() => plot.current!.setData(dataOf(runs.value)), [runs.value]);
  return (
    <div
      id="plot"
      ref={holder}
      role="img"
      aria-label="The relative residual of each run, against its steps"
    />
  );
}
