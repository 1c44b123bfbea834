// The versions of a game's rules, as their manager sees them.
import { differencesOf } from '../../game/rules/differences.ts';
import { describeSource, type RulesVersion, SAVE_STOPPED } from '../../game/rules/version.ts';
import { inOneLine } from '../../game/text.ts';
import type { Game } from '../../game/types.ts';
import type { VersionList } from '../../services/rulebooks/versions.ts';
import { button, buttons, choice, GREY, menu, type Row, type View } from './components.ts';
import { bold, EMBEDS_WEIGHT, escapeText, excerpt, fit, weigh } from './markdown.ts';

/** Three texts share a message, and their titles need some room too. */
const TEXT_WEIGHT = EMBEDS_WEIGHT * 0.3;

function describeMaking(version: RulesVersion): string {
  const when = version.madeAt === null ? '' : ` · <t:${Math.floor(version.madeAt / 1000)}:f>`;
  return `${bold(describeSource(version))}${when}`;
}

export function versionListView(game: Game, { versions, page, hasOlder }: VersionList): View {
  const lines = versions.map(
    (version) => `${describeMaking(version)}${version.isCurrent ? ' · in use' : ''}\n${excerpt(version.change, 250)}`,
  );
  const options = versions.map((version) => choice(describeSource(version), version.id, version.change));
  return {
    embeds: [
      { color: GREY, title: 'Versions of the rules', description: lines.join('\n\n') || 'There are none here.' },
    ],
    components: [
      ...menu('See or restore a version', ['rules-version', game.id], options),
      ...buttons(
        page > 0 && button('◀ Newer', ['rules-versions', game.id, page - 1]),
        hasOlder && button('Older ▶', ['rules-versions', game.id, page + 1]),
      ),
    ],
  };
}

/** Discord's marks do not reach over a line's end, and a cut must not fall inside one. */
function describeDifferences(current: string, text: string): string {
  const mark = (words: string, sign: string): string =>
    words.trim() &&
    `${/^\s/.exec(words)?.[0] ?? ''}${sign}${excerpt(inOneLine(words), 300)}${sign}${/\s$/.exec(words)?.[0] ?? ''}`;
  let shown = '';
  for (const { same, removed, added } of differencesOf(current, text)) {
    const next = escapeText(same) + mark(removed, '~~') + (mark(added, '**') || added);
    if (weigh(`${shown}${next} …`) > TEXT_WEIGHT) return `${shown} …`;
    shown += next;
  }
  return shown.trim() || 'It has the same words as the rules in use.';
}

/** Shows texts by their titles. One that is too long for its embed is attached whole. */
function textsView(texts: Record<string, string>): Required<Pick<View, 'embeds' | 'files'>> {
  const all = Object.entries(texts).map(([title, text]) => ({ title, text, escaped: escapeText(text) || '(blank)' }));
  return {
    embeds: all.map(({ title, escaped }) => ({ color: GREY, title, description: fit(escaped, TEXT_WEIGHT) })),
    files: all
      .filter(({ escaped }) => weigh(escaped) > TEXT_WEIGHT)
      .map(({ title, text }) => ({ name: `${title.toLowerCase().replaceAll(' ', '-')}.txt`, data: Buffer.from(text) })),
  };
}

function comparison(lead: string, name: string, current: string, texts: Record<string, string>, rows: Row[]): View {
  const { embeds, files } = textsView(texts);
  const description = describeDifferences(current, texts[name] ?? '');
  return {
    content: `${lead}\n-# ~~Struck out~~ is only in the rules now, and **bold** is only in ${name.toLowerCase()}.`,
    embeds: [{ color: GREY, title: 'What differs', description }, ...embeds],
    files,
    components: rows,
  };
}

/** `current` is the text of the rules in use. */
export function versionView(game: Game, version: RulesVersion, current: string): View {
  const lead = describeMaking(version);
  const all = button('All versions', ['rules-versions', game.id]);
  if (version.id === game.rulebookId)
    return { content: lead, ...textsView({ 'The rules in use': current }), components: buttons(all) };
  const restore = !game.ended && button('Restore this version', ['rules-restore', game.id, version.id], 'main');
  return comparison(lead, 'This version', current, { 'This version': version.text }, buttons(restore, all));
}

export function stoppedSaveView(game: Game, { id, text }: RulesVersion, current: string, mayEdit: boolean): View {
  const actions = buttons(
    button('Keep my text', ['rules-restore', game.id, id], 'main'),
    button('Keep the rules as they are', ['rules-keep', game.id]),
    mayEdit && button('Edit my text', ['edit-game', game.id, game.rulebookId, id]),
  );
  return comparison(SAVE_STOPPED, 'Your text', current, { 'Your text': text, 'The rules now': current }, actions);
}
