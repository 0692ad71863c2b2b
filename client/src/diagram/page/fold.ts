import { ASPECT, type Group, type Passage, type Rectangle } from './geometry';

type Box = Rectangle & { left: number; right: number };

/** A group up to this height can be read as dagre leaves it. */
const TALLEST = 1600;
const SPACE = { across: 80, down: 28 };
const MOST_COLUMNS_OF_RANK = 24;

const roomFor = (boxes: readonly Box[]): number => boxes.reduce((sum, { height }) => sum + height + SPACE.down, 0);

/** Keeps each box as near to where it was, in proportion, as its neighbours and the height allow. */
function stack(column: readonly Box[], left: number, height: number, scale: number): void {
  const width = Math.max(...column.map((box) => box.width));
  let [top, needed] = [0, roomFor(column)];
  for (const box of column) {
    const y = Math.max(top, Math.min((box.y + box.height / 2) * scale - box.height / 2, height - needed));
    Object.assign(box, { x: left + (width - box.width) / 2, y, left, right: left + width });
    top = y + box.height + SPACE.down;
    needed -= box.height + SPACE.down;
  }
}

/** The height nearest to `y` at which a line passes a column without crossing a box. */
function freeHeight(column: readonly Box[], y: number): number {
  const clearance = SPACE.down / 3;
  const box = column.find((each) => each.y - clearance < y && y < each.y + each.height + clearance);
  return !box ? y : y < box.y + box.height / 2 ? box.y - clearance : box.y + box.height + clearance;
}

/** Splits each rank into columns of about this height, and says how tall a screen has to be to show them all. */
function deal(ranks: readonly Box[][], wanted: number): { columns: Box[][]; height: number } {
  const columns = ranks.flatMap((rank) => {
    const parts = Array.from({ length: Math.min(rank.length, Math.ceil(roomFor(rank) / wanted)) }, (): Box[] => []);
    for (const box of rank) parts.reduce((a, b) => (roomFor(b) < roomFor(a) ? b : a)).push(box);
    return parts;
  });
  const width = columns.reduce((sum, column) => sum + Math.max(...column.map((box) => box.width)) + SPACE.across, 0);
  const height = Math.max(width / ASPECT, ...columns.map(roomFor));
  return { columns, height };
}

/**
 * dagre puts all the children of a table in one column, so a large schema becomes a tower. This deals each tall column
 * out over several, in dagre's order, until the group has about the shape of a screen.
 */
export function fold(group: Group): Group {
  if (group.height <= Math.max(TALLEST, group.width / ASPECT) || group.boxes.size === 1) return group;
  const boxes = new Map([...group.boxes].map(([id, box]) => [id, { ...box }]));
  const all = [...boxes.values()].sort((a, b) => a.left - b.left || a.y - b.y);
  const ranks = [...new Set(all.map(({ left }) => left))].map((left) => all.filter((box) => box.left === left));
  const { columns, height } = ranks
    .flatMap((rank) => rank.slice(0, MOST_COLUMNS_OF_RANK).map((_, index) => deal(ranks, roomFor(rank) / (index + 1))))
    .reduce((best, each) => (each.height < best.height ? each : best));
  let width = -SPACE.across;
  for (const column of columns) {
    stack(column, width + SPACE.across, height, height / group.height);
    width = column[0]?.right ?? width;
  }

  const passagesBetween = (from: Box | undefined, to: Box | undefined): Passage[] => {
    if (!from || !to) return [];
    return (from.left < to.left ? columns : columns.toReversed()).flatMap((column) => {
      const { left, right } = column[0] ?? from;
      const share = (left - from.left) / (to.left - from.left);
      const y = (from.y + from.height / 2) * (1 - share) + (to.y + to.height / 2) * share;
      return share > 0 && share < 1 ? { left, right, y: freeHeight(column, y) } : [];
    });
  };
  const passages = new Map(
    [...group.passages.keys()].map((line) => [line, passagesBetween(boxes.get(line.parent), boxes.get(line.child))]),
  );
  return { ...group, width, height: Math.max(...all.map((box) => box.y + box.height)), boxes, passages };
}
