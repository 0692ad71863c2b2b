// Photographs the packaged extension at work on the example, in a real VS Code, into docs/images.
import { execFileSync } from 'node:child_process';
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from 'playwright-core';
import { findProgram } from '../test/editor/machine';
import { withWebEditor } from '../test/editor/web/editor';
import { Workbench } from '../test/editor/web/workbench';
import { packageExtension, scratchFolder } from '../test/package/commands';

const SETTINGS = {
  'window.autoDetectColorScheme': true,
  'window.commandCenter': false,
  'window.title': '${rootName}',
  'workbench.activityBar.location': 'hidden',
  'workbench.layoutControl.enabled': false,
  'workbench.tips.enabled': false,
  'breadcrumbs.enabled': false,
  'editor.minimap.enabled': false,
  'editor.stickyScroll.enabled': false,
  'editor.cursorBlinking': 'solid',
  'editor.occurrencesHighlight': 'off',
  // The example's dependencies are not installed, which TypeScript would underline.
  'typescript.validate.enable': false,
};

const pngquant = findProgram('pngquant');

/** Photographs the top of the editor, or the whole window when no height is given. */
async function photograph(page: Page, name: string, height?: number): Promise<void> {
  const editor = await page.locator('.part.editor').boundingBox();
  const image = await page.screenshot({
    animations: 'disabled',
    clip: editor && height ? { ...editor, height } : undefined,
  });
  execFileSync(pngquant, ['--force', '--strip', '--nofs', '--output', `docs/images/${name}.png`, '-'], {
    input: image,
  });
}

async function takeAll(page: Page): Promise<void> {
  const workbench = new Workbench(page);
  await workbench.openFile('laps.py');
  await page.locator('.view-line', { hasText: /VALUES.*driver_id:/ }).waitFor();

  await workbench.hover('lap VA|LUES', 'Quick Fix');
  await photograph(page, 'squiggle', 440);

  await workbench.click('lap VA|LUES');
  await workbench.quickFix();
  await photograph(page, 'fixes', 440);
  await page.keyboard.press('Escape');

  await workbench.openFile('standings.ts');
  await workbench.hover('l|ap AS l', 'driver_id');
  await photograph(page, 'hover', 345);

  await workbench.click('|GROUP BY');
  await page.keyboard.press('End');
  await page.keyboard.type(' HAVING sum(l.');
  await page.locator('.suggest-widget.visible', { hasText: 'seconds' }).waitFor();
  await photograph(page, 'completion', 345);
  await workbench.command('File: Revert File');

  await workbench.click('|// Correct');
  for (const colorScheme of ['light', 'dark'] as const) {
    await workbench.useTheme(colorScheme);
    await workbench.waitForColor('SELECT', 'rowcall-keywordForeground');
    await photograph(page, `colors-${colorScheme}`, 345);
  }

  await workbench.openFile('season.sql');
  await page.setViewportSize({ width: 1100, height: 440 });
  await page.locator('.pane-header', { hasText: 'racing' }).locator('.twisty-container').click();
  await workbench.command('Explorer: Focus on Schema View');
  await page
    .locator('.tree-explorer-viewlet-tree-view .monaco-list-row', { hasText: /^lap$/ })
    .locator('.monaco-tl-twistie')
    .click();
  await page.getByRole('treeitem', { name: 'seconds' }).waitFor();
  await page.locator('.view-line', { hasText: /VALUES.*race_id/ }).waitFor();
  await page.locator('.statusbar-item', { hasText: 'SQLite' }).waitFor();
  await workbench.click('|-- Correct');
  await photograph(page, 'workbench');

  await page.setViewportSize({ width: 1100, height: 520 });
  await workbench.command('View: Close All Editors');
  await workbench.command('Rowcall: Show Schema Diagram');
  await page.frameLocator('iframe.webview').frameLocator('#active-frame').locator('[data-table=result]').waitFor();
  await photograph(page, 'diagram', 440);
}

async function main(): Promise<void> {
  const { vsix } = await packageExtension();
  const folder = join(scratchFolder(), 'racing');
  cpSync('examples/racing', folder, { recursive: true });
  await withWebEditor({ vsix, settings: SETTINGS }, async ({ page, open }) => {
    await page.emulateMedia({ colorScheme: 'dark' });
    await open(folder);
    await takeAll(page);
  });
}

void main();
