// Clients that others' generators make from the OpenAPI document.
import { readdirSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { cleanUp, launchServer, ROOT, temporaryFolder } from '../../bench/support/server-process.js';
import { MINUTES, run, tool } from '../support/programs.js';

const DOCUMENT = join(ROOT, 'openapi/openapi.json');
const GENERATOR_VERSION = '7.27.0';
// These programs end before an optimising compiler would pay.
const SHORT_RUN = { JAVA_TOOL_OPTIONS: '-XX:TieredStopAtLevel=1 -XX:+UseSerialGC' };

let url;
beforeAll(async () => ({ url } = await launchServer()));
afterAll(cleanUp);

it('openapi-python-client makes a whole client, which solves', { timeout: MINUTES }, async () => {
  const folder = temporaryFolder();
  writeFileSync(join(folder, 'config.json'), '{"post_hooks": []}');
  const flags = '--meta none --output-path generated --config config.json --fail-on-warning'.split(' ');
  await run(folder, [tool('openapi-python-client'), 'generate', '--path', DOCUMENT, ...flags]);
  const program = [tool('python'), join(import.meta.dirname, 'generated_client.py'), url];
  expect(await run(folder, program, { PYTHONPATH: folder })).toMatch(
    /^converged \[1(\.0)?, 2(\.0)?\] JacobiPreconditioner\nconverged\nconverged$/,
  );
});

it('openapi-generator makes a Java client, which compiles and solves', { timeout: MINUTES }, async () => {
  const folder = temporaryFolder();
  const inFolder = (line, ...args) => run(folder, [...line.split(' '), ...args], SHORT_RUN);
  const artifact = `org.openapitools:openapi-generator-cli:${GENERATOR_VERSION}`;
  await inFolder(`mvn -q -B dependency:copy -Dartifact=${artifact} -DoutputDirectory=.`);
  await inFolder(
    `java -jar openapi-generator-cli-${GENERATOR_VERSION}.jar generate -g java --library native`,
    '--additional-properties=containerDefaultToNull=true',
    '--global-property=apiTests=false,modelTests=false,apiDocs=false,modelDocs=false',
    `--input-spec=${DOCUMENT}`,
  );
  await inFolder('mvn -q -B dependency:copy-dependencies -DincludeScope=compile -DoutputDirectory=lib');
  const sources = readdirSync(join(folder, 'src/main'), { recursive: true })
    .filter((name) => name.endsWith('.java'))
    .map((name) => join('src/main', name));
  const program = join(import.meta.dirname, 'GeneratedClient.java');
  await inFolder('javac -nowarn -proc:none -cp lib/* -d classes', program, ...sources);
  expect(await inFolder(`java -cp classes${delimiter}lib/* GeneratedClient ${url}`)).toBe(
    'converged [1.0, 2.0] JacobiPreconditioner\nconverged 2',
  );
});
