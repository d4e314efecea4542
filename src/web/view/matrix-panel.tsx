// The sparsity pattern and the diagnosis of the matrix in the form.
import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import type { Schemas } from '../../client/index.js';
import { planOf, subjectOf } from '../model/naming.js';
import { counted, shapeText } from '../model/text.js';
import { analysis } from '../state/analysis.js';
import { nameOf, request } from '../state/draft.js';
import { Card, Fault, Picture } from './controls.js';

/** It shows on a light and on a dark ground. */
const INK = [66, 128, 240];

function patternImage(cells: number[][]): ImageData {
  const counts = cells.flat();
  const fullest = Math.max(...counts);
  const image = new ImageData(cells[0].length, cells.length);
  counts.forEach((count, k) =>
    image.data.set([...INK, count && 255 * (0.35 + (0.65 * Math.log1p(count)) / Math.log1p(fullest))], 4 * k),
  );
  return image;
}

function Findings({
  shape,
  nonzeros,
  field,
  findings,
  choice,
  pattern,
  warnings,
}: Schemas['AnalyzeResult']): VNode {
  const image = useMemo(() => pattern && patternImage(pattern), [pattern]);
  return (
    <div class="analysis">
      {image && <Picture image={image} label="The sparsity pattern" />}
      <div id="findings">
        <p>
          <strong>
            {shapeText(shape!)}, {field}, {counted(nonzeros!, 'nonzero')}
          </strong>
        </p>
        {findings!.map((text) => (
          <p>{text}</p>
        ))}
        {warnings.map((text) => (
          <p class="warning">{text}</p>
        ))}
        <p>
          auto begins with <strong>{planOf(choice!.method, choice!.preconditioner)}</strong>. {choice!.reason}
        </p>
        <p class="hint">Rows and columns are counted from 0.</p>
      </div>
    </div>
  );
}

export function MatrixPanel(): VNode {
  const { result, fault } = analysis.value ?? {};
  const waiting = analysis.value
    ? 'Examining the matrix…'
    : 'Choose a matrix to see its pattern and diagnosis.';
  return (
    <Card
      id="matrix"
      title={`Matrix in the form${analysis.value ? `: ${subjectOf(request.value, nameOf)}` : ''}`}
    >
      {result ? <Findings {...result} /> : fault ? <Fault>{fault}</Fault> : <p class="hint">{waiting}</p>}
    </Card>
  );
}
