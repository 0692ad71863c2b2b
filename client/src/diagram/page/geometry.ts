import type { DiagramRelationship } from '../../../../server/src/lsp/protocol';

export interface Point {
  x: number;
  y: number;
}

export interface Size {
  width: number;
  height: number;
}

export type Rectangle = Point & Size;

/** A stretch where a line runs level through a column of boxes. */
export interface Passage {
  left: number;
  right: number;
  y: number;
}

/** Tables that foreign keys connect, with parents to the left of their children. */
export interface Group extends Rectangle {
  /** From the group's corner. `left` and `right` are the edges of the box's column. */
  boxes: Map<string, Rectangle & { left: number; right: number }>;
  passages: Map<DiagramRelationship, Passage[]>;
}

/** A screen's width by its height. */
export const ASPECT = 1.5;
