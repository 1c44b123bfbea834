// Fifty players' pages are open while 32 pieces answer.
import { until } from '../../test/support/basics.ts';
import { Visitor, webGame } from '../../test/support/web.ts';
import { answerOver, percentile, phonePhoto, type Row, withRig } from './common.ts';

const [PAGES, PIECES] = [50, 32];

export function pages(): Promise<Row[]> {
  return withRig(async (rig) => {
    const { join } = await webGame(rig.origin);
    const arrivals: { piece: string; at: number }[] = [];
    const seats: string[] = [];
    for (let index = 0; index < PAGES; index++) {
      const { visitor, seat } = await join(`P${index}`, 0);
      const type = /<option value="(\d+)"/.exec((await visitor.get(seat)).html)?.[1] ?? '';
      if (index < PIECES) await visitor.post(`${seat}/pieces`, { type, name: `ant ${index + 1}` });
      const seen = new Set<string>();
      let rest = '';
      await visitor.listen(seat, (chunk) => {
        const at = performance.now();
        const events = (rest + chunk).split('\n\n');
        rest = events.pop() ?? '';
        for (const [, piece] of events.join().matchAll(/\\"does\\"[^>]*>(ant \d+) steps/g)) {
          if (!seen.has(piece)) arrivals.push({ piece, at });
          seen.add(piece);
        }
      });
      seats.push(seat);
    }
    answerOver(rig, PIECES, 8000);
    await new Visitor(rig.origin).sendPhoto(seats[0], { photo: (await phonePhoto()).bytes });
    await until(() => arrivals.length === PAGES * PIECES, 60_000);
    const delay = percentile(
      arrivals.map(({ piece, at }) => at - (rig.model.callsOf(piece)[0].answeredAt as number)),
      0.95,
    );
    return [
      {
        measure: '50 pages: answer to browser, 95th percentile',
        result: `${delay.toFixed(0)} ms`,
        target: 'at most 50 ms',
        holds: delay <= 50,
      },
    ];
  });
}
