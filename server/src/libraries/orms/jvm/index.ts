import type { Library } from '../../../analysis/extract/library';
import { GREENDAO } from './greendao';
import { ORMLITE } from './ormlite';
import { ROOM } from './room';
import { ROOM_EXPORT } from './room-export';

export const JVM_ORMS: readonly Library[] = [ROOM, ROOM_EXPORT, ORMLITE, GREENDAO];
