import { Graph, layout } from '@dagrejs/dagre';
import type { DiagramRelationship } from '../../../../server/src/lsp/protocol';
import { fold } from './fold';
import { ASPECT, type Group, type Point, type Size } from './geometry';

const GAP = 40;

function connectedSets(ids: readonly string[], relationships: readonly DiagramRelationship[]): Set<string>[] {
  const sets = new Map(ids.map((id) => [id, new Set([id])]));
  for (const { child, parent } of relationships) {
    const [kept, merged] = [sets.get(parent), sets.get(child)];
    if (kept && merged !== kept) for (const id of merged ?? []) sets.set(id, kept.add(id));
  }
  return [...new Set(sets.values())];
}

function layOutGroup(sizes: ReadonlyMap<string, Size>, relationships: readonly DiagramRelationship[]): Group {
  const graph = new Graph<object, Size & Partial<Point>, { points?: Point[] }>();
  graph.setGraph({ rankdir: 'LR', nodesep: 20, edgesep: 6, ranksep: Math.min(140, 80 + sizes.size) });
  // The graph keeps its nodes in a plain object, where a table called `constructor` would be at home already.
  const nodes = new Map([...sizes.keys()].map((id, index) => [id, `n${index}`]));
  const nodeOf = (id: string): string => nodes.get(id) ?? '';
  for (const [id, size] of sizes) graph.setNode(nodeOf(id), { width: size.width, height: size.height });
  const between = relationships.filter(({ child, parent }) => child !== parent && sizes.has(child));
  for (const { parent, child } of between) graph.setEdge(nodeOf(parent), nodeOf(child), {});
  layout(graph);

  const centres = [...sizes.keys()].map((id) => ({ id, x: 0, y: 0, ...graph.node(nodeOf(id)) }));
  const halfWidths = new Map<number, number>();
  for (const { x, width } of centres)
    halfWidths.set(Math.round(x), Math.max(halfWidths.get(Math.round(x)) ?? 0, width / 2));
  const columnAt = (x: number): { left: number; right: number } => {
    const half = halfWidths.get(Math.round(x)) ?? 0;
    return { left: x - half, right: x + half };
  };
  const boxes = new Map(
    centres.map(({ id, x, y, width, height }) => [
      id,
      { x: x - width / 2, y: y - height / 2, width, height, ...columnAt(x) },
    ]),
  );
  const passages = new Map(
    between.map((relationship) => {
      const { points = [] } = graph.edge(nodeOf(relationship.parent), nodeOf(relationship.child));
      const inColumns = points.slice(1, -1).filter(({ x }) => halfWidths.has(Math.round(x)));
      return [relationship, inColumns.map(({ x, y }) => ({ ...columnAt(x), y }))];
    }),
  );
  const { width, height } = graph.graph() as Size;
  return { x: 0, y: 0, width, height, boxes, passages };
}

/** Lays out each group, and puts them on shelves so that the whole has about the shape of a screen. */
export function layOut(sizes: ReadonlyMap<string, Size>, relationships: readonly DiagramRelationship[]): Group[] {
  const groups = connectedSets([...sizes.keys()], relationships)
    .map((ids) => layOutGroup(new Map([...sizes].filter(([id]) => ids.has(id))), relationships))
    .map(fold)
    .sort((a, b) => b.boxes.size - a.boxes.size || b.height - a.height);
  const area = groups.reduce((sum, { width, height }) => sum + (width + GAP) * (height + GAP), 0);
  const limit = Math.max(Math.sqrt(area * ASPECT), ...groups.map(({ width }) => width));
  // Small groups stack up beside a tall one before they start a new shelf.
  let shelf = { top: 0, bottom: 0 };
  let stack = { left: 0, right: 0, bottom: 0 };
  for (const group of groups) {
    if (stack.bottom + group.height > shelf.bottom || stack.left + group.width > limit) {
      const fits = stack.right + group.width <= limit;
      if (!fits) shelf = { top: shelf.bottom, bottom: shelf.bottom };
      stack = { left: fits ? stack.right : 0, right: 0, bottom: shelf.top };
    }
    [group.x, group.y] = [stack.left, stack.bottom];
    stack.right = Math.max(stack.right, group.x + group.width + GAP);
    stack.bottom += group.height + GAP;
    shelf.bottom = Math.max(shelf.bottom, stack.bottom);
  }
  return groups;
}
