import { execFileSync } from 'node:child_process';
import { symlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';
import ts from 'typescript';
import { assertSameSchema } from '../../../support/orm-oracle';
import { folderWith } from '../../../support/project';

const compilerOptions = {
  module: ts.ModuleKind.CommonJS,
  target: ts.ScriptTarget.ES2022,
  esModuleInterop: true,
  useDefineForClassFields: false,
  experimentalDecorators: true,
  emitDecoratorMetadata: true,
};

/**
 * Runs `script` beside the compiled files, where it has the real ORM make `real.db`, and compares that with what Rowcall
 * reads from the files.
 */
export async function assertSameAsReal(files: Record<string, string>, script: string, ignore?: RegExp) {
  const compiled = Object.entries(files).map(([name, text]) =>
    name.endsWith('.ts')
      ? [name.replace(/ts$/, 'js'), ts.transpileModule(text, { compilerOptions }).outputText]
      : [name, text],
  );
  const folder = folderWith({ ...Object.fromEntries(compiled), 'make.js': `(async () => {${script}})();` });
  symlinkSync(resolve('node_modules'), join(folder, 'node_modules'), 'junction');
  execFileSync(process.execPath, ['make.js'], { cwd: folder, stdio: 'pipe', encoding: 'utf8' });
  await assertSameSchema(files, join(folder, 'real.db'), ignore);
}
