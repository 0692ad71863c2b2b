import type { DiagramRelationship, SchemaDiagram } from '../../../../server/src/lsp/protocol';
import type { Group, Point, Rectangle } from './geometry';
import { layOut } from './layout';
import { add } from './svg';
import { TableBox } from './table-box';

export interface DrawnTable {
  readonly box: TableBox;
  readonly element: SVGElement;
  readonly bounds: Rectangle;
}

export interface Scene {
  readonly tables: ReadonlyMap<string, DrawnTable>;
  readonly lines: ReadonlyMap<DiagramRelationship, SVGElement>;
  readonly bounds: Rectangle;
}

/** The level stretch beside a box that holds the mark of a line's end. */
const STUB = 20;

/** Crow's foot notation. `direction` is 1 when the line leaves the box to the right, and -1 to the left. */
function drawEnd(line: Element, { x, y }: Point, direction: number, isMany: boolean, isOptional: boolean): void {
  const end = add(line, 'g', { class: 'end', transform: `translate(${x} ${y}) scale(${direction} 1)` });
  add(end, 'path', { d: isMany ? 'M0 -5L9 0L0 5' : 'M6 -5V5' });
  if (isOptional) add(end, 'circle', { cx: 13, r: 3 });
  else add(end, 'path', { d: 'M11 -5V5' });
}

function drawLine(
  layer: Element,
  relationship: DiagramRelationship,
  group: Group,
  boxes: ReadonlyMap<string, TableBox>,
): SVGElement | undefined {
  const { parent, child, parentColumns, columns, isOptional, isOneToOne } = relationship;
  const [from, to] = [group.boxes.get(parent), group.boxes.get(child)];
  if (!from || !to) return undefined;
  const leaves = to.left >= from.left ? 1 : -1;
  const arrives = parent === child ? 1 : -leaves;
  const portOf = (
    id: string,
    box: typeof from,
    column: string | undefined,
    side: number,
  ): Point & { edge: number } => ({
    x: side > 0 ? box.x + box.width : box.x,
    y: box.y + (boxes.get(id)?.heightOf(column) ?? 0),
    edge: side > 0 ? Math.max(box.right, box.x + box.width + STUB) : Math.min(box.left, box.x - STUB),
  });
  const [start, end] = [portOf(parent, from, parentColumns[0], leaves), portOf(child, to, columns[0], arrives)];
  let d = `M${start.x} ${start.y}H${start.edge}`;
  let at = { x: start.edge, y: start.y };
  const curveTo = (x: number, y: number, levelTo: number): void => {
    const bend = parent === child ? x + STUB : (at.x + x) / 2;
    d += `C${bend} ${at.y} ${bend} ${y} ${x} ${y}H${levelTo}`;
    at = { x: levelTo, y };
  };
  for (const { left, right, y } of group.passages.get(relationship) ?? [])
    curveTo(leaves > 0 ? left : right, y, leaves > 0 ? right : left);
  curveTo(end.edge, end.y, end.x);
  const line = add(layer, 'g', { class: 'line', transform: `translate(${group.x} ${group.y})` });
  add(line, 'title', {}, `${child} (${columns.join(', ')}) → ${parent} (${parentColumns.join(', ')})`);
  add(line, 'path', { d });
  drawEnd(line, start, leaves, false, isOptional);
  drawEnd(line, end, arrives, !isOneToOne, true);
  return line;
}

/** Replaces what `root` shows. */
export function drawScene(root: Element, diagram: SchemaDiagram, keysOnly: boolean): Scene {
  const { relationships } = diagram;
  const boxes = new Map(
    diagram.tables.map((table) => {
      const referenced = relationships.flatMap(({ parent, parentColumns }) =>
        parent === table.id ? parentColumns : [],
      );
      const shown = table.columns.filter(
        ({ name, primaryKey, foreignKey }) => !keysOnly || primaryKey || foreignKey || referenced.includes(name),
      );
      const hasNamesake = diagram.tables.some((other) => other !== table && other.name === table.name);
      return [table.id, new TableBox(table, shown, hasNamesake)];
    }),
  );
  const groups = layOut(boxes, relationships);
  root.replaceChildren();
  const [lineLayer, tableLayer] = [add(root, 'g'), add(root, 'g')];
  const tables = new Map<string, DrawnTable>();
  const lines = new Map<DiagramRelationship, SVGElement>();
  for (const group of groups) {
    for (const [id, { x, y, width, height }] of group.boxes) {
      const bounds = { x: group.x + x, y: group.y + y, width, height };
      const box = boxes.get(id);
      if (box) tables.set(id, { box, bounds, element: box.draw(tableLayer, bounds) });
    }
    for (const relationship of relationships) {
      const line = drawLine(lineLayer, relationship, group, boxes);
      if (line) lines.set(relationship, line);
    }
  }
  const width = Math.max(1, ...groups.map((group) => group.x + group.width + 2 * STUB));
  const height = Math.max(1, ...groups.map((group) => group.y + group.height));
  return { tables, lines, bounds: { x: 0, y: 0, width, height } };
}
