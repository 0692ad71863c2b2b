import type { Library } from '../../../analysis/extract/library';
import { DRIZZLE } from './drizzle';
import { SCHEMA_BUILDERS } from './migrations';
import { PRISMA_CLIENT, PRISMA_SCHEMA } from './prisma';
import { SEQUELIZE } from './sequelize';
import { TYPEORM } from './typeorm';

export const JAVASCRIPT_ORMS: readonly Library[] = [DRIZZLE, PRISMA_SCHEMA, PRISMA_CLIENT, SCHEMA_BUILDERS, SEQUELIZE, TYPEORM];
