import { expect, test } from 'vitest';
import { pond } from '../../../test/support/pond.ts';

test("a removed player's pieces wait without their instructions, and other players' keep theirs", async () => {
  const { services, ana, ben, cy, piece } = await pond();
  for (const actor of [ben, cy]) services.pieces.instructAll(actor, 'Make for the gate.');
  expect(services.players.kick(ana, ben.player)).toBe(2);
  expect(piece('Blue frog 1')).toMatchObject({ ownerId: null, instruction: '' });
  expect(piece('Green frog 1')).toMatchObject({ ownerId: cy.player.id, instruction: 'Make for the gate.' });
});
