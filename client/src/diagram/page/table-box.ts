import type { DiagramColumn, DiagramTable } from '../../../../server/src/lsp/protocol';
import type { Point, Size } from './geometry';
import { add, FONT_SIZE, widthOf } from './svg';

const HEAD = 28;
const ROW = 20;
const PADDING = 8;
const NAME_START = 42;
const SMALLEST = { width: 240, height: 92 };
const LARGEST_OVERVIEW_FONT = 40;

const shortened = (text: string, length: number): string =>
  text.length > length ? `${text.slice(0, length - 1)}…` : text;

/** The name in one, two or three lines, whichever allows the largest letters in a box. */
function overviewOf(name: string, { width, height }: Size): { lines: string[]; fontSize: number } {
  const parts = name.split(/(?<=[_ .])|(?<=[a-z])(?=[A-Z])/);
  const cuts = parts.flatMap((_, first) => parts.map((_, second) => [first, second] as const));
  const choices = cuts
    .filter(([first, second]) => first <= second)
    .map(([first, second]) => {
      const lines = [parts.slice(0, first), parts.slice(first, second), parts.slice(second)]
        .map((line) => line.join(''))
        .filter(Boolean);
      const widest = Math.max(...lines.map((line) => widthOf(line, true)));
      const fitting = Math.min(((width - 2 * PADDING) / widest) * FONT_SIZE, (height - PADDING) / lines.length / 1.1);
      return { lines, fontSize: Math.min(fitting, LARGEST_OVERVIEW_FONT) };
    });
  return choices.reduce((best, each) => (each.fontSize > best.fontSize ? each : best));
}

/** A table's name and columns. From afar it shows only the name, as large as it fits. */
export class TableBox implements Size {
  readonly width: number;
  readonly height: number;
  /** Each row, with the columns that it stands for. */
  readonly rows = new Map<SVGElement, readonly DiagramColumn[]>();
  private readonly title: string;
  private readonly note: string;

  constructor(
    readonly table: DiagramTable,
    private readonly shown: readonly DiagramColumn[],
    hasNamesake: boolean,
  ) {
    const kind = { table: '', view: 'view', virtual: 'virtual', missing: 'not defined here' }[table.kind];
    this.title = shortened(table.name, 48);
    this.note = hasNamesake ? shortened(table.source ?? kind, 32) : kind;
    const widths = shown.map(
      ({ name, type }) => NAME_START + widthOf(shortened(name, 40), true) + widthOf(shortened(type, 20)),
    );
    const headWidth = PADDING + widthOf(this.title, true) + widthOf(this.note);
    this.width = Math.ceil(Math.max(SMALLEST.width, Math.max(headWidth, ...widths) + 3 * PADDING));
    const lines = shown.length + (shown.length < table.columns.length ? 1 : 0);
    this.height = Math.max(SMALLEST.height, HEAD + lines * ROW + 4);
  }

  /** The middle of a column's row, or of the head, from the top of the box. */
  heightOf(column: string | undefined): number {
    const index = this.shown.findIndex(({ name }) => name === column);
    return index < 0 ? HEAD / 2 : HEAD + (index + 0.5) * ROW;
  }

  draw(parent: Element, { x, y }: Point): SVGElement {
    const { table, shown, width, height } = this;
    const right = width - PADDING;
    const element = add(parent, 'g', {
      class: `table ${table.kind}`,
      transform: `translate(${x} ${y})`,
      tabindex: 0,
      role: 'link',
      'data-table': table.id,
    });
    add(element, 'title', {}, [table.name, table.source].filter(Boolean).join('\n'));
    add(element, 'rect', { class: 'box', width, height, rx: 4 });
    const detail = add(element, 'g', { class: 'detail' });
    add(detail, 'rect', { class: 'head', width, height: HEAD, rx: 4 });
    add(detail, 'text', { class: 'name', x: PADDING, y: HEAD / 2 }, this.title);
    add(detail, 'text', { class: 'note', x: right, y: HEAD / 2 }, this.note);
    for (const [index, { name, type, detail: facts, primaryKey, foreignKey }] of shown.entries()) {
      const middle = HEAD + (index + 0.5) * ROW;
      const row = add(detail, 'g', { class: primaryKey ? 'primary' : '', 'data-column': name });
      const keys = [primaryKey && 'PK', foreignKey && 'FK'].filter(Boolean).join(' ');
      add(row, 'title', {}, `${name} ${facts}`.trim());
      add(row, 'rect', { class: 'row', x: 1, y: middle - ROW / 2, width: width - 2, height: ROW });
      add(row, 'text', { class: 'key', x: PADDING, y: middle }, keys);
      add(row, 'text', { class: 'column', x: NAME_START, y: middle }, shortened(name, 40));
      add(row, 'text', { class: 'note', x: right, y: middle }, shortened(type, 20));
      this.rows.set(row, shown.slice(index, index + 1));
    }
    const hidden = table.columns.filter((column) => !shown.includes(column));
    if (hidden.length > 0) {
      const [row, top] = [add(detail, 'g'), HEAD + shown.length * ROW];
      add(row, 'title', {}, hidden.map(({ name }) => name).join(', '));
      add(row, 'rect', { class: 'row', x: 1, y: top, width: width - 2, height: ROW });
      add(row, 'text', { class: 'note', x: right, y: top + ROW / 2 }, `${hidden.length} more`);
      this.rows.set(row, hidden);
    }
    const { lines, fontSize } = overviewOf(this.title, this);
    for (const [index, line] of lines.entries()) {
      const middle = height / 2 + (index - (lines.length - 1) / 2) * fontSize * 1.1;
      add(element, 'text', { class: 'overview', x: width / 2, y: middle, 'font-size': fontSize }, line);
    }
    return element;
  }
}
