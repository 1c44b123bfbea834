// Making and changing sides.

import { UserError } from '../../game/errors.ts';
import { readSideLines, writeSideLines } from '../../game/sides/side-lines.ts';
import { describeHolders, describeSpares } from '../../game/sides/sides.ts';
import { inOneLine } from '../../game/text.ts';
import type { Context } from '../interactions/context.ts';
import { type Form, LONGEST_FIELD } from '../interactions/control.ts';
import { button, buttons, type View } from '../views/components.ts';
import { bold, escapeText, excerpt } from '../views/markdown.ts';
import { listPages } from '../views/pages.ts';
import { sideFields } from './fields.ts';

/** With a side's id it edits that side, and without one it adds a side. */
export const sideForm: Form = {
  open(context, sideId) {
    const { game } = context.editor();
    const types = context.services.types.list(game);
    if (!types[0]) throw new UserError('A side is made of pieces, so add a piece type first, with /piecetype add.');
    const side = sideId ? context.services.sides.find(game, sideId) : undefined;
    // A new side starts with the last one's pieces, since most games give each side the same.
    const model = side ?? context.services.sides.list(game).at(-1);
    const lines = model ? writeSideLines(model.setup) : types.map(({ name }) => `1 ${name}`).join('\n');
    return {
      title: side ? `Edit ${side.name}` : 'New side',
      fields: [
        ...sideFields(side),
        {
          id: 'pieces',
          kind: 'paragraph',
          label: 'Pieces',
          help: `A count and a type on each line, such as "6 ${types[0].name}".`,
          max: LONGEST_FIELD,
          // A list that is too long to show must not come back empty, and empty the side.
          required: lines.length > LONGEST_FIELD,
          value: lines.length <= LONGEST_FIELD ? lines : '',
        },
      ],
    };
  },
  submit({ services, actor }, { values: { name = '', colour, looks, pieces = '' } }, sideId) {
    const setup = readSideLines(pieces, services.types.list(actor.game));
    const spares = services.sides.save(actor, sideId, { name, colour, looks }, setup);
    return {
      content: sideId
        ? `Saved ${bold(name)}. Changes count from the next turn. ${escapeText(describeSpares(spares))}`.trim()
        : `Added ${bold(name)}. Guests take it on the panel.`,
      components: buttons(!sideId && button('Add another side', ['side-edit', actor.game.id])),
    };
  },
};

function sideIdsOf({ services, actor: { game } }: Context, pieceId: number | undefined): number[] {
  return pieceId ? [services.sides.find(game, { pieceId }).id] : [];
}

/** Earlier releases' buttons and forms name a side by one of its pieces. */
export const sideFormByPiece: Form = {
  open: (context, pieceId) => sideForm.open(context, ...sideIdsOf(context, pieceId)),
  submit: (context, given, pieceId) => sideForm.submit(context, given, ...sideIdsOf(context, pieceId)),
};

export function sideListView(context: Context, page?: number): View {
  const { game, sides, nextSide } = context.services.games.overview(context.actor.game);
  const items = sides.map((side, index) => {
    const facts = [side.colour, side.looks, side.name === nextSide && 'plays next'].filter(Boolean);
    const head = [bold(side.name), ...facts.map((fact) => excerpt(String(fact), 120))].join(' · ');
    const setup = excerpt(inOneLine(writeSideLines(side.setup)) || 'Starts with no pieces', 200);
    const markdown = `\`${index + 1}\` ${head}\n${setup}\n-# ${excerpt(describeHolders(side), 120)}`;
    return { markdown };
  });
  const empty = 'There are no sides yet. The manager adds them with `/side add`.';
  return listPages({ title: `${game.name}: sides`, address: ['sides', game.id], page, items, empty });
}
