import type { CodeType, HostLanguage } from '../analysis/ir/host-language';
import { JAVA } from './java/index';
import { JAVASCRIPT } from './javascript/index';
import { KOTLIN } from './kotlin/index';
import { PYTHON } from './python/index';

export const LANGUAGES: readonly HostLanguage[] = [JAVASCRIPT, PYTHON, JAVA, KOTLIN];

export const CODE_TYPES: readonly CodeType[] = LANGUAGES.flatMap((language) =>
  language.fileTypes.map((fileType) => ({ ...fileType, language })),
);

/** For messages. */
export const LANGUAGE_TITLES = LANGUAGES.map(({ title }) => title).join(', ');

const BY_EXTENSION = new Map(CODE_TYPES.flatMap((type) => type.extensions.map((extension) => [extension, type])));

export function codeTypeOf(path: string): CodeType | undefined {
  const dot = path.lastIndexOf('.');
  return dot < 0 ? undefined : BY_EXTENSION.get(path.slice(dot + 1).toLowerCase());
}
