import type { Library } from '../../../analysis/extract/library';
import { GREENDAO } from './greendao';
import { ORMLITE } from './ormlite';
import { ROOM } from './room';

export const JVM_ORMS: readonly Library[] = [ROOM, ORMLITE, GREENDAO];
