// Requests that schemathesis draws from the OpenAPI document, valid and not: no 5xx, and every reply fits.
import { afterAll, expect, it } from 'vitest';
import { cleanUp, launchServer, temporaryFolder } from '../../bench/support/server-process.js';
import { MINUTES, run, tool } from '../support/programs.js';

afterAll(cleanUp);

it('finds no fault', { timeout: MINUTES }, async () => {
  const { url } = await launchServer({
    KRYLOVD_MAX_DIMENSION: '20000',
    KRYLOVD_MAX_ENTRIES: '1000000',
    KRYLOVD_MAX_RUN_SECONDS: '5',
  });
  const flags = [
    '--seed 1 --max-examples 10 --phases examples,fuzzing --no-shrink',
    '--generation-database none --suppress-health-check all',
    // A request can fit the schema and still make no sense, like a matrix and a b of different sizes.
    '--exclude-checks positive_data_acceptance',
  ].flatMap((line) => line.split(' '));
  const report = await run(temporaryFolder(), [tool('schemathesis'), 'run', `${url}/openapi.json`, ...flags]);
  expect(report).toMatch(/Selected: (\d+)\/\1\s+Tested: \1\b/);
});
