// The script of the diagram's page. It runs in a webview, with no access to Node or to VS Code's API.
import { count } from '../../count';
import type { FromPage, ToPage } from '../messages';
import { type DrawnTable, drawScene, type Scene } from './scene';
import { type View, Viewport } from './viewport';

/** What outlives the page, which is unloaded while its tab is hidden. */
interface State {
  view?: View;
  keysOnly?: boolean;
}

declare function acquireVsCodeApi(): {
  postMessage(message: FromPage): void;
  getState(): State | undefined;
  setState(state: State): void;
};

/** With more tables than this, the diagram starts with only their keys. */
const MANY_TABLES = 30;

function byId(id: string): HTMLElement {
  const element = document.getElementById(id);
  if (!element) throw new Error(`The page has no #${id}.`);
  return element;
}

const editor = acquireVsCodeApi();
const state = editor.getState() ?? {};
const [canvas, root, notice] = [byId('canvas'), byId('scene'), byId('notice')];
const search = byId('search') as HTMLInputElement;
const keysOnly = byId('keys-only') as HTMLInputElement;
const viewport: Viewport = new Viewport(canvas, root, () => {
  state.view = viewport.isFitted ? undefined : viewport.view;
  editor.setState(state);
});
let diagram: ToPage | undefined;
let scene: Scene | undefined;
let matches: DrawnTable[] = [];
let current = 0;

/** Marks a table's lines, and the tables at their other ends. */
function markNeighbours(id: string | undefined): void {
  const near = new Set([id]);
  for (const [{ child, parent }, line] of scene?.lines ?? []) {
    if (line.classList.toggle('near', child === id || parent === id)) near.add(child).add(parent);
  }
  for (const [each, { element }] of scene?.tables ?? []) element.classList.toggle('near', near.has(each));
}

function markMatches(): void {
  const query = search.value.trim().toLowerCase();
  const has = ({ name }: { name: string }): boolean => query !== '' && name.toLowerCase().includes(query);
  const rank = ({ box: { table } }: DrawnTable): number =>
    table.name.toLowerCase() === query ? 0 : has(table) ? 1 : 2;
  const tables = [...(scene?.tables.values() ?? [])];
  matches = tables
    .filter(({ box: { table } }) => has(table) || table.columns.some(has))
    .sort((a, b) => rank(a) - rank(b));
  current = matches.length > 0 ? (current + matches.length) % matches.length : 0;
  for (const table of tables) {
    table.element.classList.toggle('found', matches.includes(table));
    for (const [row, columns] of table.box.rows) row.classList.toggle('found', columns.some(has));
  }
  root.classList.toggle('searching', query !== '');
  markNeighbours(matches[current]?.box.table.id);
  const found = matches.length > 0 ? `${current + 1} of ${count(matches.length, 'table')}` : 'No match';
  const all = `${count(tables.length, 'table')}, ${count(scene?.lines.size ?? 0, 'foreign key')}`;
  byId('status').textContent = query === '' ? all : found;
}

function goToMatch(index: number): void {
  current = index;
  markMatches();
  const match = matches[current];
  if (match) viewport.centre(match.bounds);
  else if (search.value === '') viewport.fit();
}

function draw(): void {
  if (!diagram) return;
  const { tables, problem = 'Rowcall knows no tables here. It reads the databases and the DDL in the open folders.' } =
    diagram;
  notice.textContent = problem;
  notice.hidden = tables.length > 0;
  keysOnly.checked = state.keysOnly ?? tables.length > MANY_TABLES;
  scene = drawScene(root, diagram, keysOnly.checked);
  viewport.setBounds(scene.bounds);
  markMatches();
  editor.postMessage({ kind: 'drawn', tables: [...scene.tables.keys()], lines: scene.lines.size });
}

function attributeAt({ target }: Event, name: string): string | undefined {
  return (target as Element).closest(`[${name}]`)?.getAttribute(name) ?? undefined;
}

function reveal(event: Event): void {
  const table = attributeAt(event, 'data-table');
  if (table !== undefined) editor.postMessage({ kind: 'reveal', table, column: attributeAt(event, 'data-column') });
}

canvas.addEventListener('click', reveal);
canvas.addEventListener('keydown', (event) => event.key === 'Enter' && reveal(event));
canvas.addEventListener('pointerover', (event) =>
  markNeighbours(attributeAt(event, 'data-table') ?? matches[current]?.box.table.id),
);
document.addEventListener('keyup', (event) => {
  const table = event.key === 'Tab' ? scene?.tables.get(attributeAt(event, 'data-table') ?? '') : undefined;
  if (!table) return;
  viewport.centre(table.bounds);
  markNeighbours(table.box.table.id);
});
document.addEventListener('keydown', ({ key, ctrlKey, metaKey }) => {
  if (key === 'f' && (ctrlKey || metaKey)) search.select();
});
search.addEventListener('input', () => goToMatch(0));
search.addEventListener('keydown', ({ key, shiftKey }) => key === 'Enter' && goToMatch(current + (shiftKey ? -1 : 1)));
keysOnly.addEventListener('change', () => {
  state.keysOnly = keysOnly.checked;
  viewport.isFitted = true;
  draw();
  if (matches.length > 0) goToMatch(current);
});
byId('zoom-in').addEventListener('click', () => viewport.zoom(1));
byId('zoom-out').addEventListener('click', () => viewport.zoom(-1));
byId('fit').addEventListener('click', () => viewport.fit());
window.addEventListener('message', ({ data }: MessageEvent<ToPage>) => {
  diagram = data;
  draw();
});

if (state.view) viewport.show(state.view);
editor.postMessage({ kind: 'ready' });
