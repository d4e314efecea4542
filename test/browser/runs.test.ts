// The plot, the runs and the jobs.
import { expect, it } from 'vitest';
import {
  api,
  button,
  enterKey,
  eventually,
  field,
  OTHER_KEY,
  page,
  picture,
  pixelsOf,
  press,
  restartServer,
  server,
  shows,
  solve,
  start,
  textOf,
  typeRequest,
  unfold,
  useWorkbench,
} from './workbench.js';

useWorkbench({ KRYLOVD_CORES: '3' });

const gallery = (name, n) => ({ format: 'gallery', name, parameters: { n } });
/** With these bounds Chebyshev creeps. */
const ENDLESS = {
  matrix: gallery('poisson-2d', 150),
  method: { type: 'chebyshev', bounds: [1e5, 1e5] },
  preconditioner: { type: 'jacobi' },
  maxIterations: 1e8,
  timeLimitSeconds: 60,
  threads: 1,
};
const colours = () =>
  page.locator('#runs .swatch').evaluateAll((all) => all.map(({ style }) => style.backgroundColor));
const plotted = (colour) => pixelsOf(page.locator('#plot canvas'), colour);
const states = async () =>
  (await api('jobs')).jobs.filter(({ kind }) => kind === 'solve').map(({ state }) => state);

it('lays runs over each other, says how they differ, and reopens one by its address', async () => {
  await field('matrix.parameters.n').fill('200');
  await solve();
  await shows('#run', /Error estimate.*What auto tried/s);
  await field('method').selectOption('cg');
  await field('preconditioner').selectOption('ic');
  await unfold('Options');
  const ids = [];
  for (const tolerance of ['0.1', '0.01', '0.001']) {
    await field('preconditioner.dropTolerance').fill(tolerance);
    ids.push((await solve()).id);
  }
  await shows(
    '#runs',
    /poisson-2d: cg \+ ic.*dropTolerance = 0\.001.*dropTolerance = 0\.01\b.*dropTolerance = 0\.1\b/s,
  );
  await shows('#findings', /40,000 × 40,000/);
  for (const colour of await colours())
    await eventually(async () => (await plotted(colour)).length).toBeGreaterThan(100);
  await page.locator('#convergence h2').click();
  await page.locator('.form-body').evaluate((form) => form.scrollTo(0, 0));
  await picture('page');
  await picture('whole', true);
  expect((await api('jobs?kind=analyze')).jobs).toEqual([]);

  await field('tolerance').fill('1e-3');
  await page.goto(`${server.url}/#job=${ids[1]}`);
  await page.reload();
  await shows('#run', /Run 3/);
  expect(await field('tolerance').inputValue()).toBe('0.001');
  await press('Reopen');
  await eventually(() => field('preconditioner.dropTolerance').inputValue()).toBe('0.01');
  expect(await api(`jobs/${(await solve()).id}/request`)).toEqual(await api(`jobs/${ids[1]}/request`));
});

it('marks the true residual, which lies above an estimate that has run away from it', async () => {
  await typeRequest({
    matrix: gallery('poisson-3d', 12),
    method: { type: 'cg' },
    tolerance: 1e-30,
    history: true,
  });
  const { result } = await solve();
  await shows('#runs', `true residual ${result.relativeResidual.toExponential(1)}`);
  const [colour] = await colours();
  // The dot is the one solid patch: no line fills a square of this size.
  const dot = async () => {
    const places = await plotted(colour);
    const isNear = ([x, y], [u, v]) => Math.abs(x - u) < 0.004 && Math.abs(y - v) < 0.012;
    const [, y] = places.find((place) => places.filter((other) => isNear(place, other)).length > 40) ?? [];
    return y - Math.min(...places.map((place) => place[1]));
  };
  await eventually(dot).toBeGreaterThan(0.05);
  await page.emulateMedia({ colorScheme: 'dark' });
  const ink = await page.locator('#plot').evaluate((plot) => getComputedStyle(plot).color);
  await eventually(async () => (await plotted(ink)).length).toBeGreaterThan(0);
  await picture('dark');
});

it('cancels among many runs, lets another tab load, and never repeats a colour', async () => {
  await typeRequest(ENDLESS);
  for (let k = 0; k < 10; k++) await start();
  await shows('#runs', /running.*step \d+/s);
  expect(new Set(await colours()).size).toBe(10);
  expect(await button('Remove', '#runs').count()).toBe(0);
  const second = await page.context().newPage();
  await second.goto(server.url);
  await second.close();
  for (let k = 1; k <= 10; k++) await button('Cancel', `#runs li:nth-child(${k})`).click();
  await shows('#runs', /(cancelled.*){10}/s);
});

it('does once what is clicked twice', async () => {
  const clickTwice = async (target) => {
    await target.hover();
    for (const clickCount of [1, 2]) {
      await page.mouse.down({ clickCount });
      await page.mouse.up({ clickCount });
      await page.waitForTimeout(400);
    }
  };
  await solve();
  await typeRequest(ENDLESS);
  await clickTwice(button('Solve'));
  await eventually(states).toEqual(['running', 'finished']);
  await clickTwice(button('Cancel', '#jobs tr:has-text("solve")'));
  await eventually(states).toEqual(['cancelled', 'finished']);
  await clickTwice(button('Delete', '#jobs tr:has-text("solve"):has-text("cancelled")'));
  await eventually(states).toEqual(['finished']);
});

it('pages and filters jobs, and shows nothing of one key to another', async () => {
  for (let k = 0; k < 23; k++) await api('solve', { matrix: gallery('poisson-2d', 2), label: `case ${k}` });
  await shows('#jobs', /case 22/);
  await press('Older');
  await shows('#jobs', /case 12/);
  await press('Older');
  await shows('#jobs', /case 0/);
  await page.getByLabel('Filter by label').fill('case 7');
  await eventually(() => textOf('#jobs td:first-child')).toBe('case 7');
  await press('Show');
  await shows('#run', /case 7/);
  await page.getByLabel('Filter by state').selectOption('failed');
  await shows('#jobs', /None/);
  await page.getByLabel('Filter by state').selectOption('');
  await enterKey(OTHER_KEY);
  await eventually(() => textOf('main')).not.toMatch(/case \d/);
});

it('takes a run up again when the server comes back, however long it was away', async () => {
  await page.clock.install();
  await typeRequest(ENDLESS);
  await start();
  await shows('#runs', /running/);
  await restartServer(async () => {
    await shows('#banner', /cannot be reached/);
    for (let k = 0; k < 80; k++) await page.clock.fastForward(1000);
  });
  await shows('#runs', /running/);
  expect(await textOf('#banner')).toBe('');
  await press('Cancel', '#runs');
  await shows('#runs', /cancelled/);
});

it('works by keyboard at phone width, and brings the run into the window', async () => {
  await page.setViewportSize({ width: 360, height: 740 });
  await picture('phone-form');
  const focused = () => page.evaluate(() => document.activeElement.id);
  for (let presses = 0; presses < 40 && (await focused()) !== 'solve'; presses++)
    await page.keyboard.press('Tab');
  await page.keyboard.press('Enter');
  await shows('#runs', /converged/);
  expect((await page.locator('#runs').boundingBox()).y).toBeLessThan(740);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(360);
  await picture('phone', true);
});
