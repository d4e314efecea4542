// Writes openapi/ from the routes' schemas. With --check it only fails if what is there is stale.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import openapiTs, { astToString, STRING } from 'openapi-typescript';
import { pino } from 'pino';
import { openLocalBackend } from '../dist/src/jobs/local/backend.js';
import { Service } from '../dist/src/jobs/service.js';
import { buildApp } from '../dist/src/server/app.js';
import { readConfig } from '../dist/src/server/config.js';

async function describeRoutes() {
  const folder = mkdtempSync(join(tmpdir(), 'krylovd-'));
  const [config, log] = [readConfig({}), pino({ level: 'silent' })];
  const service = new Service(openLocalBackend(folder), config, log, false);
  try {
    return (await (await buildApp(service, config, log)).ready()).swagger();
  } finally {
    await service.close();
    rmSync(folder, { recursive: true });
  }
}

const streamAsText = (_type, { path }) => (path?.endsWith('/text~1event-stream') ? STRING : undefined);

const json = `${JSON.stringify(await describeRoutes(), null, 2)}\n`;
// Otherwise every option that has a default would be required.
const types = astToString(await openapiTs(json, { defaultNonNullable: false, postTransform: streamAsText }));
const files = { 'openapi.json': json, 'types.ts': `// Written by \`npm run openapi\`.\n${types}` };

for (const [name, text] of Object.entries(files)) {
  const path = join(import.meta.dirname, '..', 'openapi', name);
  if (!process.argv.includes('--check')) writeFileSync(path, text);
  else if (readFileSync(path, 'utf8') !== text)
    throw new Error(`openapi/${name} is stale. Run npm run openapi.`);
}
