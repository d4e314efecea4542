// The residuals of all runs, on a log scale.
import uPlot from 'uplot';
import { byId } from './dom.js';

export interface Curve {
  colour: string;
  steps: number[];
  residuals: number[];
}

const HEIGHT = 300;
/** A residual of zero has no place on a log scale. */
const FLOOR = 1e-17;
const holder = byId('plot');
let plot: uPlot | undefined;
let drawn: Curve[] = [];

function decades(_plot: uPlot, _axis: number, least: number, most: number): number[] {
  const [low, high] = [least, most].map((value) => Math.round(Math.log10(value)));
  const stride = Math.ceil((high - low) / 9) || 1;
  return Array.from({ length: Math.floor((high - low) / stride) + 1 }, (_, k) =>
    Number(`1e${high - k * stride}`),
  ).reverse();
}

function create(curves: Curve[], data: uPlot.AlignedData): uPlot {
  const faint = { stroke: '#8884', width: 1 };
  const axis = {
    stroke: getComputedStyle(holder).color,
    grid: faint,
    ticks: faint,
    labelFont: '13px system-ui, sans-serif',
  };
  const options: uPlot.Options = {
    width: holder.clientWidth,
    height: HEIGHT,
    legend: { show: false },
    scales: {
      x: { time: false, range: (_plot, least, most) => [least ?? 0, Math.max(most ?? 10, 1)] },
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
        label: 'iteration',
        incrs: [1, 2, 5]
          .flatMap((unit) => [0, 1, 2, 3, 4, 5, 6, 7].map((power) => unit * 10 ** power))
          .sort((a, b) => a - b),
      },
      {
        ...axis,
        label: 'relative residual',
        splits: decades,
        filter: (_plot, splits) => splits,
        values: (_plot, splits) => splits.map((value) => value.toExponential(0).replace('e+', 'e')),
      },
    ],
    series: [{}, ...curves.map(({ colour }) => ({ stroke: colour, width: 2, spanGaps: true }))],
  };
  return new uPlot(options, data, holder);
}

export function drawCurves(curves: Curve[]): void {
  const shown = curves.length > 0 ? curves : [{ colour: 'transparent', steps: [], residuals: [] }];
  const data = uPlot.join(
    shown.map(({ steps, residuals }) => [steps, residuals.map((value) => Math.max(value, FLOOR))]),
  );
  if (plot && shown.length === drawn.length && shown.every((curve, k) => curve === drawn[k]))
    return plot.setData(data);
  plot?.destroy();
  plot = create(shown, data);
  drawn = shown;
}

new ResizeObserver(() => plot?.setSize({ width: holder.clientWidth, height: HEIGHT })).observe(holder);
