import { existsSync, readdirSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { isSystemError } from '../../text/errors';
import { canonicalPath } from '../../text/paths';
import { CONFIGURATION_FILE, kindsOf } from './file-kinds';

/** The folder, and those above it, nearest first. */
function upwardsFrom(folder: string): string[] {
  return dirname(folder) === folder ? [folder] : [folder, ...upwardsFrom(dirname(folder))];
}

export function repositoryOf(folder: string): string | undefined {
  return upwardsFrom(folder).find((each) => existsSync(join(each, '.git')));
}

export function hasConfiguration(folder: string): boolean {
  return existsSync(join(folder, CONFIGURATION_FILE));
}

function hasManifest(folder: string): boolean {
  try {
    return readdirSync(folder).some((name) => kindsOf(name).includes('manifest'));
  } catch (error) {
    // A folder that can't be listed can't be a workspace either.
    if (isSystemError(error)) return false;
    throw error;
  }
}

/** The roots for a check that starts in a folder. Each is tried when the one before it has no schema. */
export function rootsFor(folder: string): string[] {
  const repository = repositoryOf(folder);
  const all = upwardsFrom(folder);
  const above = repository === undefined ? all : all.slice(0, all.indexOf(repository) + 1);
  const first = above.find(hasConfiguration) ?? folder;
  // A home folder may have a stray package.json, or be a repository of settings. It is still no project.
  const projects = above
    .slice(above.indexOf(first))
    .filter((each) => each !== canonicalPath(homedir()) && each !== dirname(each))
    .filter((each) => each === repository || hasConfiguration(each) || hasManifest(each));
  const wider = repository === undefined ? projects.filter((each, at) => at === 0 || hasConfiguration(each)) : projects;
  return [...new Set([first, ...wider])];
}
