// A game's rules are never overwritten: each change adds a version, and the newest is in use.

const SOURCES = {
  first: 'The game began with it',
  typed: 'Typed',
  file: 'From a file',
  pages: 'From the pages',
  correction: 'A page was corrected',
  'pages-alone': 'Replaced by the pages',
  'house-rules': 'House rules were added',
  restored: 'Restored',
  /** It is kept so that it can be read and restored, but it is never in use. */
  stopped: 'Typed, but not put in the rules',
  unknown: 'Saved by an earlier release',
};

/** What made a version. */
export type RulesSource = keyof typeof SOURCES;

export interface RulesVersion {
  id: number;
  text: string;
  source: RulesSource;
  /** Earlier releases did not record it. */
  madeAt: number | null;
  /** The rulebook's pages that go with this text, if they are still stored. */
  pageSetId: number | null;
}

export function describeSource({ source }: RulesVersion): string {
  return SOURCES[source];
}

export const SAVE_STOPPED =
  'The rules were changed while you typed, so your text has not replaced them. Choose which to keep. The other stays among the versions of the rules.';
