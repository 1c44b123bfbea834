import { expect, test } from 'vitest';
import { antRow } from '../../../test/support/row-of-ants.ts';

test.each([
  ['stay', { x: 0.5, y: 0.5 }],
  ['480, 120', { x: 0.75, y: 0.25 }],
])("a pin beats a piece's own point, and one whose TO_XY is %s ends at %j", async (said, to) => {
  const { over, model, services, actor, moveOf } = await antRow(1, { rollCall: false });
  const pin = { x: 0.5, y: 0.5 };
  model.script = () => ({ text: `MOVE: wait\nAT_XY: 300, 220\nTO_XY: ${said}` });
  services.places.pointOut(actor(), [{ moveId: moveOf('ant').id, where: pin }]);
  expect((await over()).answers).toMatchObject([{ at: pin, to }]);
});
