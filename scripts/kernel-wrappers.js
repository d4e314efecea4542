// Writes a typed wrapper for each kernel from its AssemblyScript declaration. A kernel with a bare `usize` serves other
// kernels alone, and gets none. Four tags in a kernel's comment say how it is run:
//
//   @over   The Cut of its range among the threads, or `cut` if the caller gives it. Without it, it runs on one thread.
//   @sums   How many partial sums a chunk writes, or `max` for one value of which the largest is wanted.
//   @work   What a call adds to the count of runtime/work.ts. Set-up is counted where it is planned.
//   @needs  Least lengths, as `x y: n; z: 2 * n`, which the checked arena asserts.
const DECLARATION = /(\/\*\*(?:(?!\*\/)[^])*\*\/\n)?^export function (\w+)\(([^)]*)\): (\w+)/gm;

const ARRAY_TYPES = {
  Doubles: 'Float64Array',
  Floats: 'Float32Array',
  DoublesOrFloats: 'Float64Array | Float32Array',
  Ints: 'Int32Array',
  Bytes: 'Uint8Array',
  KernelRecord: 'KernelRecord',
};

const HEADER = `// Written by scripts/kernel-wrappers.js.
import type { CsrMatrix } from '../../data/arrays.js';
import { type Field, widthOf } from '../../data/scalar.js';
import { isChecked, ptr } from '../../runtime/arena.js';
import { type Cut, parallel, parallelMax, parallelSums } from '../../runtime/team.js';
import { rawKernels } from '../../runtime/wasm.js';
import { spend } from '../../runtime/work.js';
import { BASIS_GRAIN, periodCut, rowCut, stretchCut, VECTOR_GRAIN, vectorCut, workCut } from './cuts.js';
import { type KernelRecord, type MixedCsr, requireLength } from './records.js';
`;

/** The wrapper's next parameter, and the arguments that it stands for: a matrix or a graph stands for several. */
function nextParameter(rest) {
  const names = rest.map(({ name }) => name).join(' ');
  const matrix = /^(complex )?(?:indptr( indices\b)?( data\b)?|(\w+)Indptr( \4Indices)( \4Data))/.exec(names);
  if (matrix && matrix[0].includes(' ')) {
    const name = matrix[4] ?? 'A';
    const parts = rest.slice(0, matrix[0].split(' ').length);
    const argument = (part) =>
      part.type === 'bool'
        ? `+(${name}.field === 'complex')`
        : `ptr(${name}.${/indptr|indices|data/.exec(part.name.toLowerCase())})`;
    const type = parts.some((part) => part.type === 'DoublesOrFloats') ? 'MixedCsr' : 'CsrMatrix';
    return { declared: `${name}: ${type}`, args: parts.map(argument) };
  }
  for (const [name, ...members] of [
    ['graph', 'starts', 'neighbours'],
    ['permutation', 'order', 'place'],
  ]) {
    if (!`${names} `.startsWith(`${members.join(' ')} `)) continue;
    const type = members.map((member) => `${member}: Int32Array`).join('; ');
    return { declared: `${name}: { ${type} }`, args: members.map((member) => `ptr(${name}.${member})`) };
  }
  const [{ name, type }] = rest;
  if (/^(is)?complex$/i.test(name)) return { declared: 'field: Field', args: ["+(field === 'complex')"] };
  if (type === 'bool') return { declared: `${name}: boolean`, args: [`+${name}`] };
  const array = ARRAY_TYPES[type.replace('Optional', '')];
  if (!array) return { declared: `${name}: number`, args: [name] };
  return {
    declared: `${name}: ${array}${type.startsWith('Optional') ? ' | undefined' : ''}`,
    args: [`ptr(${name})`],
  };
}

function callOf(name, { over, sums }, args, result) {
  if (!over) return [result === 'void' ? 'void' : 'number', `rawKernels.${name}(${args.join(', ')})`];
  const pass = `'${name}', ${over}, [${[0, 0, ...(sums ? [0] : []), ...args].join(', ')}]`;
  if (!sums) return ['void', `parallel(${pass})`];
  if (sums === 'max') return ['number', `parallelMax(${pass})`];
  return sums === '1'
    ? ['number', `parallelSums(${pass}, 1)[0]`]
    : ['Float64Array', `parallelSums(${pass}, ${sums})`];
}

function wrapperOf([, comment = '', name, list, result]) {
  const all = [...list.matchAll(/(\w+): (\w+)/g)].map(([, name, type]) => ({ name, type }));
  if (all.some(({ type }) => type === 'usize')) return [];
  const tags = Object.fromEntries([...comment.matchAll(/@(\w+) (.*)/g)].map(([, tag, text]) => [tag, text]));
  const declared = tags.over === 'cut' ? ['cut: Cut'] : [];
  const args = [];
  for (const rest = all.slice(tags.sums ? 3 : tags.over ? 2 : 0); rest.length > 0;) {
    const parameter = nextParameter(rest);
    declared.push(parameter.declared);
    args.push(...parameter.args);
    rest.splice(0, parameter.args.length);
  }
  const checks = (tags.needs?.split('; ') ?? []).flatMap((need) => {
    const [arrays, length] = need.split(': ');
    return arrays.split(' ').map((array) => `requireLength('${array} of ${name}', ${array}, ${length});`);
  });
  const [type, call] = callOf(name, tags, args, result);
  return [
    `${comment.replace(/ \* @.*\n/g, '')}export function ${name}(${declared.join(', ')}): ${type} {\n` +
      (checks.length > 0 ? `  if (isChecked()) {\n    ${checks.join('\n    ')}\n  }\n` : '') +
      (tags.work ? `  spend(${tags.work});\n` : '') +
      `  ${type === 'void' ? '' : 'return '}${call};\n}\n`,
  ];
}

/** The text of the module of wrappers, from the texts of the kernels' sources. */
export function kernelWrappers(sources) {
  const declarations = sources.flatMap((text) => [...text.matchAll(DECLARATION)]);
  const names = declarations.map(([, , name]) => name);
  // The compiler would export one of the two, and say nothing.
  const twice = names.find((name, k) => names.indexOf(name) < k);
  if (twice) throw new Error(`Two kernels are named ${twice}.`);
  return [HEADER, ...declarations.flatMap(wrapperOf)].join('\n');
}
