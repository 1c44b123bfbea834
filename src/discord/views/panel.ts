import { describeTurnCost, type Outlook } from '../../game/money.ts';
import { SWITCHES } from '../../game/settings.ts';
import { clip, joinParts, listSome, plural } from '../../game/text.ts';
import type { Game } from '../../game/types.ts';
import type { Overview } from '../../services/games/games.ts';
import { button, buttons, type View } from './components.ts';
import { bold, CONTENT_WEIGHT, DESCRIPTION_WEIGHT, escapeText, excerpt, fit, weigh } from './markdown.ts';
import { sideLines, takingRows } from './sides.ts';

export const BRAND_COLOUR = 0xd9822b;

/** What a panel becomes once its game has been played again. */
export const OLD_PANEL_VIEW: View = {
  content: 'This game has ended, and a new game has begun. Its panel is further down, and `/game show` brings it up.',
};

export function howToPlayATurn(readsMessages: boolean): string {
  return readsMessages ? 'post a photo of the board in the game channel' : 'use `/turn play` with a photo of the board';
}

function describeSettings(game: Game): string {
  return SWITCHES.map(({ key, label }) => `${label} ${game.settings[key] ? 'on' : 'off'}`).join(' · ');
}

function nextStep({ game, types, pieces, nextSide, awaitsDraft, hasRules }: Overview, readsMessages: boolean): string {
  if (game.ended) return `This game has ended. **Play again** starts it afresh, and \`/clone ${game.code}\` copies it.`;
  if (!hasRules)
    return 'Manager: the game has no rules yet. Have its pages read with `/game pages`, or give them with `/game edit`.';
  if (awaitsDraft) return 'Manager: press **Draft the pieces**, or add the first piece type with `/piecetype add`.';
  if (types.length === 0) return 'Manager: add the first piece type with `/piecetype add`.';
  if (pieces.length === 0) return 'Press **New piece** to take a seat and get a piece.';
  if (pieces.every(({ ownerId }) => ownerId === null)) {
    return 'Take a side or a piece. Or everyone presses **Join**, and the manager presses **Deal the rest**.';
  }
  return `${nextSide && `${bold(nextSide)} plays next. `}To play a turn, ${howToPlayATurn(readsMessages)}.`;
}

function roster({ players, pieces }: Overview, room: number): string {
  const owners = [...players, { id: null, name: 'No owner' }];
  const linesWith = (most: number): string[] =>
    owners.flatMap((owner) => {
      const owned = pieces.filter(({ ownerId, side }) => ownerId === owner.id && (ownerId !== null || !side));
      const names = owned.map(({ name, benched }) => clip(name, 40) + (benched ? ' (benched)' : ''));
      const what = most === 0 ? plural(owned.length, 'piece') : listSome(names, most) || 'no pieces yet';
      return owner.id === null && owned.length === 0 ? [] : `${bold(owner.name)}: ${escapeText(what)}`;
    });
  const whole = [16, 3, 0].map((most) => linesWith(most).join('\n')).find((text) => weigh(text) <= room);
  return whole ?? fit(escapeText(players.map(({ name }) => name).join(', ')), room);
}

/** `style` 1 does without the embed, and 2 without anything that people wrote. `outlook` is for before the first photo. */
export function panelView(overview: Overview, readsMessages: boolean, style = 0, outlook?: Outlook): View {
  const { game, players, pieces, turn, awaitsDraft } = overview;
  const state = turn ? `Turn ${turn.number}` : 'No turn yet';
  const head = `Code **${game.code}** · ${plural(players.length, 'player')} · ${plural(pieces.length, 'piece')} · ${state}`;
  const sides = fit(sideLines(overview).join('\n'), 2400);
  const cost = escapeText(
    [outlook?.cost && describeTurnCost(outlook.cost), outlook?.warning].filter(Boolean).join(' '),
  );
  const body = (room: number): string =>
    joinParts([
      head,
      sides,
      roster(overview, room - 2400 - weigh(sides + cost)),
      nextStep(overview, readsMessages),
      cost,
    ]);
  const taking = takingRows(overview, true);
  const standing = buttons(
    awaitsDraft && button('Draft the pieces', ['draft-open', game.id], 'main'),
    !game.ended && button('Join', ['join', game.id]),
    !game.ended && button('New piece', ['new-piece', game.id], taking.length > 0 || awaitsDraft ? 'plain' : 'main'),
    !game.ended && button('My pieces', ['my-pieces', game.id]),
    button('Rules', ['rules', game.id]),
    (turn !== undefined || game.ended) && button('Play again', ['ask-again', game.id]),
  );
  if (style > 1) return { content: head, components: standing };
  const components = [...standing, ...taking];
  if (style === 1) return { content: `${bold(game.name)}\n${body(CONTENT_WEIGHT)}`, components };
  const embed = {
    title: excerpt(game.name, 250),
    description: body(DESCRIPTION_WEIGHT),
    color: BRAND_COLOUR,
    footer: { text: describeSettings(game) },
  };
  return { embeds: [embed], components };
}
