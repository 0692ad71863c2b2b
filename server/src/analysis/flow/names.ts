import type { Module } from './terms';
import type { Mutation } from './variables';

/** What a method of this name may do to its object. */
export function mutationBy({ libraries: { effects } }: Module, method: string): Mutation | undefined {
  if (effects.runsStatement.has(method)) return 'use';
  return effects.grows.has(method) ? 'append' : effects.alters.has(method) ? 'mutate' : undefined;
}

export const ASSERTS_FAILURE =
  /^(?:raises|assert_?(?:Raises|Throws|Rejects)\w*|throws|throwsAsync|rejects|assertThatThrownBy)$/i;
export const FAILURE_MATCHER = /^(?:rejects|toThrow\w*|throws?)$/;
export const TEST_BLOCK = /^(?:it|test|describe|suite|before(?:Each|All)?|after(?:Each|All)?)$/;
