// Regions and boundaries from the whole numbers that a .vtu or .xdmf file gives each cell.
import { quote, type Warn } from '../faults.js';
import type { CellList } from './cell-list.js';

const LABEL_NAME = /physical|material|region|domain|marker|tag|label|attribute|entityid|:ref$|name_to_read/i;
const OTHER_NAME = /geometrical|^vtk|global|original|pedigree/i;
const MOST_GROUPS = 10_000;

export interface CellData {
  name: string;
  isInteger: boolean;
  read(): ArrayLike<number>;
}

/** meshio writes named sets of cells as one array: its name joins theirs with hyphens, and its values count them. */
const namesSets = ({ name, isInteger }: CellData): boolean => isInteger && name.includes('-');

/** A single set has the value 0, and the other cells -1. */
const isLoneSet = ({ name, read }: CellData): boolean =>
  !LABEL_NAME.test(name) && Array.from(read()).every((label) => label === 0 || label === -1);

/** The array whose name says that it labels the cells, or else the only one of integers. */
function chooseLabels(arrays: CellData[], warn?: Warn): CellData | undefined {
  const candidates = arrays.filter((array) => !namesSets(array) && !OTHER_NAME.test(array.name));
  const named = candidates.filter(({ name }) => LABEL_NAME.test(name));
  const [chosen, ...others] = named.length > 0 ? named : candidates.filter(({ isInteger }) => isInteger);
  if (others.length > 0)
    warn?.(
      `Regions are numbered by the cell data ${quote(chosen.name)}, and not by ${quote(others[0].name)}.`,
    );
  return chosen;
}

/**
 * A group goes by its number, and by its name if it has one.
 * @param cells For each cell that the arrays describe, its number in the list.
 * @param names By "dimension number".
 */
export function addLabels(
  list: CellList,
  cells: ArrayLike<number>,
  arrays: CellData[],
  names: Map<string, string>,
  warn?: Warn,
): void {
  const add = (
    array: CellData,
    groupsOf: (label: number, dimension: number) => (string | undefined)[],
  ): void => {
    const labels = array.read();
    const distinct = new Set<number>();
    for (let k = 0; k < labels.length && distinct.size <= MOST_GROUPS; k++) distinct.add(labels[k]);
    if (
      labels.length !== cells.length ||
      distinct.size > MOST_GROUPS ||
      ![...distinct].every(Number.isInteger)
    ) {
      if (array.isInteger)
        warn?.(`The cell data ${quote(array.name)} do not label regions, and were passed over.`);
      return;
    }
    for (let k = 0; k < cells.length; k++)
      for (const name of groupsOf(labels[k], list.shapes[cells[k]].dimension))
        if (name) list.addToGroup(name, cells[k]);
  };
  const chosen = chooseLabels(arrays, warn);
  if (chosen) add(chosen, (label, dimension) => [names.get(`${dimension} ${label}`), String(label)]);
  const sets = arrays.find(namesSets) ?? (chosen && isLoneSet(chosen) ? chosen : undefined);
  const setNames = sets?.name.split('-').map((name) => (name.startsWith('gmsh:') ? undefined : name)) ?? [];
  if (sets) add(sets, (label) => [setNames[label]]);
}
