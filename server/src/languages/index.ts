import type { CodeType, HostLanguage } from '../analysis/ir/host-language';
import type { ScriptFormat } from '../snippet/script-format';
import { JAVA } from './java/index';
import { JAVASCRIPT } from './javascript/index';
import { KOTLIN } from './kotlin/index';
import { PRISMA } from './prisma/index';
import { PERL } from './perl/index';
import { PYTHON } from './python/index';
import { ROOM_SCHEMA } from './room-schema/index';
import { SQLDELIGHT } from './sqldelight/index';

export const LANGUAGES: readonly HostLanguage[] = [JAVASCRIPT, PYTHON, JAVA, KOTLIN, PRISMA, PERL, ROOM_SCHEMA];

/** The language of the notebook cells that are read, as kernels and editors name it. */
export const NOTEBOOK_LANGUAGE = PYTHON.name;

export const SCRIPT_FORMATS: readonly ScriptFormat[] = [SQLDELIGHT];

export const CODE_TYPES: readonly CodeType[] = LANGUAGES.flatMap((language) =>
  language.fileTypes.map((fileType) => ({ ...fileType, language })),
);

/** For messages. */
export const LANGUAGE_TITLES = [...LANGUAGES, ...SCRIPT_FORMATS].map(({ title }) => title).join(', ');

const BY_EXTENSION = new Map(CODE_TYPES.flatMap((type) => type.extensions.map((extension) => [extension, type])));
const BY_PATH = CODE_TYPES.filter(({ paths }) => paths);

function extensionOf(path: string): string {
  const dot = path.lastIndexOf('.');
  return dot < 0 ? '' : path.slice(dot + 1).toLowerCase();
}

export function scriptFormatOf(path: string): ScriptFormat | undefined {
  return SCRIPT_FORMATS.find(({ extensions }) => extensions.includes(extensionOf(path)));
}

export function codeTypeOf(path: string): CodeType | undefined {
  return BY_EXTENSION.get(extensionOf(path)) ?? BY_PATH.find(({ paths }) => paths?.test(path));
}
