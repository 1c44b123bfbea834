// Making and changing sides.

import { UserError } from '../../game/errors.ts';
import { LIMITS } from '../../game/limits.ts';
import { readSideLines, writeSideLines } from '../../game/side-lines.ts';
import { describeHolders, sidesOf } from '../../game/sides.ts';
import { inOneLine } from '../../game/text.ts';
import { requireEditor } from '../../services/people/actor.ts';
import { type Control, type Form, LONGEST_FIELD } from '../interactions/control.ts';
import { button, buttons, choice } from '../views/components.ts';
import { bold, excerpt } from '../views/markdown.ts';
import { listPages } from '../views/pages.ts';

/** With the id of one of a side's pieces it edits that side, and without one it adds a side. */
export const sideForm: Form = {
  name: 'side-form',
  open(context, gameId, pieceId) {
    const { sides, types } = context.services;
    const actor = context.actor(gameId);
    requireEditor(actor);
    const [firstType] = types.list(actor.game);
    if (!firstType) throw new UserError('A side is made of pieces, so add a piece type first, with /piecetype add.');
    const side = pieceId ? sides.find(actor.game, pieceId) : undefined;
    const [sample] = side?.pieces ?? [];
    // A new side starts with the last one's pieces, since most games give each side the same.
    const last = sidesOf(context.services.games.overview(actor.game).pieces).findLast(({ name }) => name);
    const lines =
      side || last
        ? writeSideLines((side ?? last)?.pieces ?? [])
        : types
            .list(actor.game)
            .map(({ name }) => `1 ${name}`)
            .join('\n');
    return {
      title: side ? `Edit ${side.name}` : 'New side',
      fields: [
        {
          id: 'name',
          kind: 'line',
          label: 'Name',
          placeholder: 'Orange',
          max: LIMITS.name,
          required: true,
          value: side?.name,
        },
        {
          id: 'colour',
          kind: 'line',
          label: 'Colour',
          help: 'A name or #rrggbb. If empty, the colour in its name.',
          max: 40,
          value: sample?.sideColour,
        },
        {
          id: 'looks',
          kind: 'line',
          label: 'Looks',
          help: "How its pieces differ from other sides' pieces of the same type.",
          placeholder: 'orange wood',
          max: LIMITS.marker,
          value: sample?.looks,
        },
        {
          id: 'pieces',
          kind: 'paragraph',
          label: 'Pieces',
          help: `A count and a type on each line, such as "6 ${firstType.name}".`,
          max: LONGEST_FIELD,
          required: true,
          value: lines.length <= LONGEST_FIELD ? lines : '',
        },
      ],
    };
  },
  async submit(context, { values: { name = '', colour, looks, pieces = '' } }, gameId, pieceId) {
    const { sides, types } = context.services;
    const actor = context.actor(gameId);
    sides.save(actor, pieceId, { name, colour, looks }, readSideLines(pieces, types.list(actor.game)));
    await context.show({
      content: pieceId
        ? `Saved ${bold(name)}. Changes count from the next turn.`
        : `Added ${bold(name)}. Guests take it on the panel.`,
      components: buttons(!pieceId && button('Add another side', [sideForm.name, actor.game.id])),
    });
  },
};

export const sideList: Control = {
  name: 'sides',
  async run(context, gameId, page) {
    const { game, pieces, players, nextSide } = context.services.games.overview(context.actor(gameId).game);
    const items = sidesOf(pieces).flatMap((side) => {
      const [sample] = side.pieces;
      if (!side.name || !sample) return [];
      const facts = [sample.sideColour, sample.looks, side.name === nextSide && 'plays next'].filter(Boolean);
      const head = [bold(side.name), ...facts.map((fact) => excerpt(String(fact), 120))].join(' · ');
      const markdown = `${head}\n${excerpt(inOneLine(writeSideLines(side.pieces)), 200)}\n-# ${excerpt(describeHolders(side, players), 120)}`;
      return { markdown, choice: choice(side.name, sample.id) };
    });
    const empty = 'There are no sides yet. The manager adds them with `/side add`.';
    await context.show(
      listPages({ title: `${game.name}: sides`, address: [sideList.name, game.id], page, items, empty }),
    );
  },
};
