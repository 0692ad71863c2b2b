import assert from 'node:assert/strict';
import { test } from 'node:test';
import { layOut } from '../../client/src/diagram/page/layout';

const SHAPES: Record<string, (index: number) => number[]> = {
  'one parent of all': () => [0],
  'a tree with a cycle and loops': (index) => [index === 0 ? 99 : index >> 2, ...(index % 9 === 0 ? [index] : [])],
  'no keys': () => [],
};

for (const [shape, parentsOf] of Object.entries(SHAPES)) {
  test(`100 tables have about the shape of a screen, and no box is covered or crossed: ${shape}`, () => {
    const ids = Array.from({ length: 100 }, (_, index) => (index === 1 ? 'constructor' : `t${index}`));
    const sizes = new Map(
      ids.map((id, index) => [id, { width: 240 + (index % 3) * 20, height: 72 + (index % 4) * 20 }]),
    );
    const key = { columns: [], parentColumns: [], isOptional: false, isOneToOne: false };
    const keys = ids.flatMap((child, index) => parentsOf(index).map((at) => ({ ...key, child, parent: ids[at]! })));
    const groups = layOut(sizes, keys);
    const boxes = groups.flatMap(({ x, y, boxes }) =>
      [...boxes.values()].map((box) => ({
        top: y + box.y,
        bottom: y + box.y + box.height,
        left: x + box.x,
        right: x + box.x + box.width,
      })),
    );
    const passages = groups.flatMap(({ x, y, passages }) =>
      [...passages.values()]
        .flat()
        .map((each) => ({ top: y + each.y, bottom: y + each.y, left: x + each.left, right: x + each.right })),
    );
    assert.equal(boxes.length, 100);
    for (const a of [...boxes, ...passages])
      for (const b of boxes)
        assert.ok(a === b || a.right <= b.left || b.right <= a.left || a.bottom <= b.top || b.bottom <= a.top);
    const aspect = Math.max(...boxes.map(({ right }) => right)) / Math.max(...boxes.map(({ bottom }) => bottom));
    assert.ok(aspect > 1 && aspect < 3, String(aspect));
  });
}
