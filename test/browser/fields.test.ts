// The heat maps of control problems.
import { expect, it } from 'vitest';
import {
  api,
  button,
  enterKey,
  eventually,
  field,
  OTHER_KEY,
  openTab,
  page,
  picture,
  pixelsOf,
  press,
  shows,
  solve,
  textOf,
  typeRequest,
  useWorkbench,
} from './workbench.js';

useWorkbench();

const map = (name) => page.getByRole('img', { name: new RegExp(`^The ${name},`) });

async function draw(problem) {
  await typeRequest({ problem: { type: 'linear-quadratic', controlCost: 1e-4, ...problem } });
  await solve();
  await shows('#maps', /control/i);
}

async function valueAt(name, x, y) {
  const { width, height } = await map(name).boundingBox();
  await map(name).hover({ position: { x: x * width, y: (1 - y) * height } });
  await shows('#maps output', / at /);
  return parseFloat(await textOf('#maps output'));
}

it('draws a box in its proportions, with the value under the pointer and its regions', async () => {
  await draw({
    domain: { type: 'box', cells: [16, 16], upper: [4, 1] },
    target: '293 + x/100',
    control: { where: 'x < 1' },
    observation: { where: 'x > 2' },
  });
  const { width, height } = await map('target').boundingBox();
  expect(width / height).toBeCloseTo(4, 1);
  expect(await valueAt('target', 0.75, 0.5)).toBeCloseTo(293.03, 2);
  const span = async (name, colour) => {
    const xs = (await pixelsOf(map(name), colour)).map(([x]) => 4 * x);
    return [Math.min(...xs), Math.max(...xs)].map((x) => Number(x.toFixed(1)));
  };
  expect(await span('control', 'rgb(255 64 48)')).toEqual([0, 1]);
  expect(await span('state', 'rgb(255 120 235)')).toEqual([2, 4]);
  await picture('regions');
});

it('tells a narrow range from a constant', async () => {
  const warm = { domain: { type: 'box', cells: [8, 8] }, boundary: [{ type: 'dirichlet', value: 293 }] };
  await draw({ ...warm, target: '293 + x/100' });
  await shows('#maps .scale', /^293\s+293\.01/);
  await draw({ ...warm, target: 293 });
  await shows('#maps .scale', /^constant at 293\nconstant at 293\nconstant at 0$/);
  await draw({ domain: warm.domain, target: '293 + x/100' });
  await shows('#maps .scale', /^293\s+293\.01\s+0\s/);
});

it('names the time and the height of a slice', async () => {
  await draw({
    type: 'time-dependent',
    domain: { type: 'box', cells: [4, 4, 4], upper: [1, 1, 2] },
    timeStep: 0.25,
    steps: 4,
    target: 't*z',
    control: { on: ['left'] },
    boundary: [{ type: 'dirichlet', on: ['right'] }],
    observation: {
      points: [
        [0.5, 0.5, 1],
        [0.25, 0.75, 2],
      ],
    },
  });
  expect(await page.locator('#maps figure').first().locator('.mark').count()).toBe(2);
  await eventually(async () =>
    Math.max(...(await pixelsOf(map('control'), 'rgb(255 64 48)')).map(([x]) => x)),
  ).toBeCloseTo(0.01, 1);
  await page.emulateMedia({ colorScheme: 'dark' });
  await picture('cube', true);
  await draw({
    type: 'time-dependent',
    domain: { type: 'box', cells: [4, 4, 4], upper: [1, 1, 2] },
    timeStep: 0.25,
    steps: 4,
    target: 't*z',
  });
  await shows('#run', /t = 0\.5,.*z = 1/s);
  for (const name of ['Time', 'Slice']) await page.getByRole('slider', { name }).press('ArrowRight');
  await shows('#run', /t = 0\.75,.*z = 1\.5/s);
  expect(await valueAt('target', 0.5, 0.5)).toBeCloseTo(0.75 * 1.5, 1);
  await page.setViewportSize({ width: 360, height: 740 });
  await picture('phone-control', true);
});

it('leaves blank what lies outside a mesh', async () => {
  const points = [
    [0, 0],
    [1, 0],
    [0, 1],
    [0.3, 0.3],
  ];
  await draw({
    domain: {
      type: 'mesh',
      points,
      cells: [
        [0, 1, 3],
        [1, 2, 3],
        [2, 0, 3],
      ],
    },
    target: 'x',
  });
  const covered = async () =>
    (await pixelsOf(map('target'))).length /
    (await map('target').evaluate(({ width, height }) => width * height));
  await eventually(covered).toBeCloseTo(0.5, 1);
});

it('solves the example of each problem type, and says what is drawn', async () => {
  const captions = {
    'reaction-diffusion': /^target\nu\nv-target\nv\ncontrol$/i,
    'time-periodic': /modulus of the state/i,
    flow: /length of the state/i,
  };
  await openTab('Control');
  await picture('control-form');
  for (const { type } of (await api('methods')).controlProblems) {
    await field('problem').selectOption(type);
    await press(`Open the example of ${type}`);
    expect((await solve()).result.status).toBe('converged');
    if (captions[type]) await shows('#maps figcaption', captions[type]);
  }
});

it('shows the maps of the selected job alone', async () => {
  const gone = () => eventually(() => page.locator('#maps').count()).toBe(0);
  const square = { domain: { type: 'box', cells: [4, 4] }, target: 'x' };
  await draw(square);
  await openTab('Gallery');
  await solve();
  await gone();
  await page.locator('#runs a').last().click();
  await shows('#maps', /control/i);
  await button('Delete', '#jobs tr:has-text("control")').click();
  await gone();
  await draw(square);
  await enterKey(OTHER_KEY);
  await gone();
  expect(await textOf('#runs')).toBe('');
});
