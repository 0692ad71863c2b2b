import { randomBytes } from 'node:crypto';

const STYLE = `
  body {
    --line: var(--vscode-descriptionForeground);
    --accent: var(--vscode-textLink-foreground);
    --border: var(--vscode-contrastBorder, color-mix(in srgb, var(--vscode-editor-foreground) 35%, var(--vscode-editor-background)));
    display: flex; flex-direction: column; height: 100vh; margin: 0; padding: 0; overflow: hidden;
    color: var(--vscode-editor-foreground); background: var(--vscode-editor-background);
    font: 13px var(--vscode-font-family);
  }
  header { display: flex; flex-wrap: wrap; align-items: center; gap: 6px 10px; padding: 6px 10px; border-bottom: 1px solid var(--vscode-panel-border); }
  input, button { font: inherit; border-radius: 2px; padding: 3px 8px; }
  input[type='search'] {
    width: 220px; color: var(--vscode-input-foreground); background: var(--vscode-input-background);
    border: 1px solid var(--vscode-input-border, var(--border));
  }
  input::placeholder { color: var(--vscode-input-placeholderForeground); }
  button {
    color: var(--vscode-button-secondaryForeground); background: var(--vscode-button-secondaryBackground);
    border: 1px solid var(--vscode-button-border, transparent); cursor: pointer;
  }
  label { display: flex; align-items: center; gap: 3px; }
  :focus-visible { outline: 1px solid var(--vscode-focusBorder); outline-offset: -1px; }
  #status { flex: 1; color: var(--vscode-descriptionForeground); white-space: nowrap; }
  #notice { margin: 0; padding: 20px; }
  #canvas { flex: 1; min-height: 0; width: 100%; cursor: grab; user-select: none; touch-action: none; }
  text { fill: currentColor; dominant-baseline: central; white-space: pre; }
  .table { cursor: pointer; outline: none; }
  .box { fill: var(--vscode-editorWidget-background); stroke: var(--border); vector-effect: non-scaling-stroke; }
  .view .box, .missing .box { stroke-dasharray: 5 3; }
  .head { fill: var(--accent); fill-opacity: 0.16; }
  .name, .overview, .primary .column { font-weight: 600; }
  .row { fill: transparent; }
  .row:hover { fill: var(--vscode-list-hoverBackground); }
  .found > .row { fill: var(--vscode-editor-findMatchHighlightBackground); }
  .note { fill: var(--vscode-descriptionForeground); text-anchor: end; }
  .key { fill: var(--accent); font-size: 9px; font-weight: 600; }
  .overview { display: none; text-anchor: middle; }
  .far .overview { display: block; }
  .far .box { fill: color-mix(in srgb, var(--accent) 16%, var(--vscode-editorWidget-background)); }
  .far .detail { display: none; }
  .line { fill: none; stroke: var(--line); }
  .line path { vector-effect: non-scaling-stroke; }
  .line circle { fill: var(--vscode-editor-background); vector-effect: non-scaling-stroke; }
  .far .line { opacity: 0.45; }
  .far .line .end { display: none; }
  .line.near { stroke: var(--accent); stroke-width: 2; opacity: 1; }
  .table.near .box, .table.found .box, .table:focus .box { stroke: var(--accent); stroke-width: 2; }
  .searching .table:not(.found, .near), .searching .line:not(.near) { opacity: 0.35; }
`;

/** The page holds no name from the workspace. Those arrive as data, and are only ever set as text. */
export function diagramHtml(scriptUri: string): string {
  const nonce = randomBytes(16).toString('hex');
  return `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'nonce-${nonce}'; script-src 'nonce-${nonce}'">
<title>Schema diagram</title>
<style nonce="${nonce}">${STYLE}</style>
</head>
<body>
<header>
  <input id="search" type="search" placeholder="Find a table or column" aria-label="Find a table or column">
  <span id="status" role="status"></span>
  <label><input id="keys-only" type="checkbox">Keys only</label>
  <button id="zoom-out" aria-label="Zoom out" title="Zoom out (-)">−</button>
  <button id="zoom-in" aria-label="Zoom in" title="Zoom in (+)">+</button>
  <button id="fit" title="Show everything (0)">Fit</button>
</header>
<p id="notice">Reading the schema…</p>
<svg id="canvas" tabindex="0" aria-label="Schema diagram"><g id="scene"></g></svg>
<script nonce="${nonce}" src="${scriptUri}"></script>
</body>
</html>`;
}
