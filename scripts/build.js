// Installs and builds whatever is missing or stale, so that every npm script works on a fresh clone.
// It imports packages only after it has installed them.
import { execSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import {
  chmodSync,
  copyFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { join, resolve } from 'node:path';
import { kernelWrappers } from './kernel-wrappers.js';

process.chdir(join(import.meta.dirname, '..'));

const ASSEMBLY = join('src', 'numerics', 'kernels', 'assembly');
const WEB = join('src', 'web');
const WEB_ENTRIES = ['index.html', 'icon.svg', 'main.tsx', 'style.css', 'reference.html', 'reference.ts'];
const WRAPPERS = join('src', 'numerics', 'kernels', 'wrappers.generated.ts');

const filesUnder = (folder) =>
  readdirSync(folder, { recursive: true })
    .map((name) => join(folder, name))
    .filter((path) => statSync(path).isFile())
    .sort();

/** Runs a step unless its outputs exist and were made from these very inputs. */
async function whenStale(name, inputs, outputs, step) {
  const hash = createHash('sha256');
  for (const path of [import.meta.filename, ...inputs]) hash.update(path).update(readFileSync(path));
  const digest = hash.digest('hex');
  const stamp = join('.cache', `${name}.sha256`);
  if ([stamp, ...outputs].every(existsSync) && readFileSync(stamp, 'utf8') === digest) return;
  await step();
  mkdirSync('.cache', { recursive: true });
  writeFileSync(stamp, digest);
}

function install() {
  const { dependencies, devDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
  const names = Object.keys({ ...dependencies, ...devDependencies });
  if (names.every((name) => existsSync(join('node_modules', name, 'package.json')))) return;
  // Under `npm install --global .` the settings of that command would apply to this one too.
  execSync('npm ci --include=dev --ignore-scripts --global=false --location=project --prefix .', {
    stdio: ['ignore', 2, 2],
  });
}

/** ESLint and Prettier cannot parse a decorator on a function, so the sources spell it as a comment. */
function readAssembly(name, folder) {
  const path = resolve(folder, name);
  if (!existsSync(path)) return null;
  const text = readFileSync(path, 'utf8').replaceAll('// @inline', '@inline');
  return path.endsWith('.inline.ts') ? text.replace(/^(export )?function /gm, '@inline $&') : text;
}

async function compileKernels(sources) {
  // Files named *.inline.ts hold what kernels share, all of it inlined; the exports of all others are the kernels.
  const entries = sources.filter((path) => path.endsWith('.ts') && !path.endsWith('.inline.ts'));
  const flags = `-O3 --runtime stub --noAssert --use abort= --enable simd,relaxed-simd,threads --importMemory
    --sharedMemory --noExportMemory --initialMemory 16 --maximumMemory 65536 --debug --outFile dist/kernels.wasm`;
  const { default: asc } = await import('assemblyscript/asc');
  const io = { stderr: process.stderr, readFile: readAssembly };
  const { error } = await asc.main([...entries, ...flags.split(/\s+/)], io);
  if (error) throw error;
  writeFileSync(WRAPPERS, kernelWrappers(entries.map((path) => readFileSync(path, 'utf8'))));
}

const SOURCE_FOLDERS = ['src', 'routes', 'workers', 'bench'].filter(existsSync);

async function transpile(sources) {
  const { build } = await import('esbuild');
  for (const folder of SOURCE_FOLDERS) rmSync(join('dist', folder), { recursive: true, force: true });
  const entryPoints = sources.filter((path) => path.endsWith('.ts') && !path.startsWith(WEB));
  await build({ entryPoints, outbase: '.', outdir: 'dist', format: 'esm', target: 'node20' });
  chmodSync('dist/src/cli/main.js', 0o755);
  await build({
    entryPoints: WEB_ENTRIES.map((name) => join(WEB, name)),
    loader: { '.html': 'copy', '.svg': 'copy' },
    jsx: 'automatic',
    jsxImportSource: 'preact',
    outdir: 'dist/web',
    format: 'esm',
    bundle: true,
    minify: true,
  });
  copyFileSync('node_modules/@scalar/api-reference/dist/browser/standalone.js', 'dist/web/scalar.js');
}

/** For those who install the package: the declarations of its entry points, and of no more than those import. */
async function declareTypes() {
  const { default: ts } = await import('typescript');
  const entries = ['src/index.ts', 'src/client/index.ts'];
  const program = ts.createProgram(entries, {
    declaration: true,
    emitDeclarationOnly: true,
    noCheck: true,
    strict: true,
    module: ts.ModuleKind.NodeNext,
    target: ts.ScriptTarget.ES2023,
    rootDir: '.',
    outDir: 'dist/types',
  });
  rmSync('dist/types', { recursive: true, force: true });
  const wanted = new Set(entries);
  for (const source of wanted) {
    const { diagnostics } = program.emit(program.getSourceFile(source), (path, text) => {
      ts.sys.writeFile(path, text);
      for (const { fileName } of ts.preProcessFile(text).importedFiles)
        if (fileName.startsWith('.')) wanted.add(join(source, '..', fileName.replace(/js$/, 'ts')));
    });
    if (diagnostics.length > 0)
      throw new Error(`${source}: ${ts.flattenDiagnosticMessageText(diagnostics[0].messageText, '\n')}`);
  }
}

install();
const kernelSources = filesUnder(ASSEMBLY);
await whenStale(
  'kernels',
  [...kernelSources, 'scripts/kernel-wrappers.js'],
  ['dist/kernels.wasm', WRAPPERS],
  () => compileKernels(kernelSources),
);
const sources = SOURCE_FOLDERS.flatMap(filesUnder).filter((path) => !path.startsWith(ASSEMBLY));
await whenStale('sources', sources, ['dist/src'], () => transpile(sources));
if (process.argv.includes('--types')) await declareTypes();
