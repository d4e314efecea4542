// Substitution on the whole team. A front's stage is the number of halvings between the weight of the whole tree and
// that of its subtree. Fronts of one stage that hang together form a task, and the tasks of a stage are independent.
// All this depends on sizes alone, so any number of threads gives the same bits.
import { widthOf } from '../../data/scalar.js';
import { int32, int32From, workspace } from '../../runtime/arena.js';
import { type Cut, teamSize } from '../../runtime/team.js';
import type { FrontTable } from '../kernels/front-table.js';
import { type KernelRecord, kernelRecord } from '../kernels/records.js';
import * as kernels from '../kernels/wrappers.generated.js';

const LAST_STAGE = 5;
/** Factors with fewer values are swept before a helper has woken. */
const LEAST_SHARED_VALUES = 2 ** 17;
const MOST_CHUNKS = 64;

/** The last front of each task, stage by stage from the leaves up, and for each front the last of its task. */
function findTasks(fronts: FrontTable, values: number): { stages: number[][]; lastOf: Int32Array } {
  const { count } = fronts;
  const { childStart } = fronts.tree;
  const lastOf = new Int32Array(count).fill(count - 1);
  if (values < LEAST_SHARED_VALUES) return { stages: count > 0 ? [[count - 1]] : [], lastOf };
  const [weights, stageOf] = [new Float64Array(count), new Uint8Array(count)];
  for (let f = 0; f < count; f++) {
    weights[f] = fronts.eliminated(f) * fronts.size(f);
    for (let c = childStart[f]; c < childStart[f + 1]; c++) weights[f] += weights[c];
    while (stageOf[f] < LAST_STAGE && weights[f] * (2 << stageOf[f]) <= values) stageOf[f]++;
    lastOf[f] = f;
  }
  const stages = Array.from({ length: LAST_STAGE + 1 }, (): number[] => []);
  for (let f = count - 1; f >= 0; f--) {
    if (lastOf[f] === f) stages[LAST_STAGE - stageOf[f]].push(f);
    for (let c = childStart[f]; c < childStart[f + 1]; c++)
      if (stageOf[c] === stageOf[f]) lastOf[c] = lastOf[f];
  }
  return { stages: stages.filter((stage) => stage.length > 0), lastOf };
}

export class SweepSchedule {
  /** In one triangle. */
  readonly values: number = 0;
  private readonly largestFront: number = 0;
  /** The most rows that the tasks of one stage pass on, and the most that lie after a task that passes any on. */
  private readonly passedRows: number = 0;
  private readonly laterRows: number = 0;
  private readonly stages: { first: number; cut: Cut }[] = [];
  private readonly record: KernelRecord;
  private readonly width: number;
  private readonly space = { work: workspace(), slots: workspace(), passed: workspace() };

  constructor(fronts: FrontTable) {
    const { count, layout } = fronts;
    const firstPivot = int32(count + 1);
    for (let f = 0; f < count; f++) {
      firstPivot[f + 1] = firstPivot[f] + fronts.eliminated(f);
      this.values += fronts.eliminated(f) * fronts.size(f);
      this.largestFront = Math.max(this.largestFront, fronts.size(f));
    }
    const { stages, lastOf } = findTasks(fronts, this.values);
    const [taskOf, passedStart] = [new Int32Array(count), [] as number[]];
    for (const stage of stages) {
      const cut = { count: stage.length, grain: Math.ceil(stage.length / MOST_CHUNKS) };
      this.stages.push({ first: passedStart.length, cut });
      let passed = 0;
      for (const last of stage) {
        const border = fronts.size(last) - fronts.eliminated(last);
        taskOf[last] = passedStart.push(passed) - 1;
        this.passedRows = Math.max(this.passedRows, (passed += border));
        if (border > 0) this.laterRows = Math.max(this.laterRows, firstPivot[count] - firstPivot[last + 1]);
      }
    }
    const [taskStart, taskFronts] = [int32(passedStart.length + 1), int32(count)];
    for (let f = 0; f < count; f++) taskStart[taskOf[lastOf[f]] + 1]++;
    kernels.accumulate(passedStart.length, taskStart);
    const next = taskStart.slice();
    for (let f = 0; f < count; f++) taskFronts[next[taskOf[lastOf[f]]]++] = f;
    this.width = widthOf(layout.field);
    const flags = [this.width - 1, Number(layout.general), Number(layout.single)];
    this.record = kernelRecord([
      fronts.records,
      firstPivot,
      taskStart,
      taskFronts,
      int32From(passedStart),
      ...flags,
    ]);
  }

  /** X = L^-1 X, or with `ofUpper` U^-T X. */
  forward(ofUpper: boolean, x: Float64Array, columns: number): void {
    const sweep = [this.record, ofUpper, x, columns] as const;
    const work = this.workSpace(columns);
    const { buffer, byteOffset, length } = this.space.slots(Math.ceil((teamSize() * this.laterRows) / 2));
    const slots = [new Int32Array(buffer, byteOffset, 2 * length), this.laterRows] as const;
    const passed = this.space.passed(this.width * columns * this.passedRows);
    for (const { first, cut } of this.stages) {
      kernels.sweepForward(cut, first, ...sweep, ...work, ...slots, passed);
      kernels.takePassed(first, first + cut.count, ...sweep, passed);
    }
  }

  /** X = U^-1 X, or without `ofUpper` L^-T X. */
  backward(ofUpper: boolean, x: Float64Array, columns: number): void {
    const work = this.workSpace(columns);
    for (const { first, cut } of this.stages.toReversed())
      kernels.sweepBackward(cut, first, this.record, ofUpper, x, columns, ...work);
  }

  private workSpace(columns: number): [work: Float64Array, share: number] {
    // Whole cache lines keep the threads apart.
    const share = 8 * Math.ceil((this.width * columns * this.largestFront) / 8);
    return [this.space.work(teamSize() * share), share];
  }
}
