// Checks what a model said of each piece against its group's list, and against where the piece's trace should lead.
// A model often repeats a mistake when it is asked again, so a second look alone cannot settle every doubt.
import type { Point } from '../types.ts';
import { type Expectation, fitPhotos } from './fit.ts';
import { type Group, type Member, pointOf, WEIGHT } from './members.ts';

/** By elimination: a spot at which only one piece is expected is that piece's, unless the piece has two such spots. */
function match(members: Member[], spots: Point[], fits: (member: Member, spot: Point) => boolean): [Member, Point][] {
  const alone = spots.filter((spot) => members.filter((member) => fits(member, spot)).length === 1);
  const pairs = members.flatMap((member): [Member, Point][] => {
    const [spot, ...others] = alone.filter((each) => fits(member, each));
    return spot && others.length === 0 ? [[member, spot]] : [];
  });
  if (pairs.length === 0) return [];
  const matched = new Set(pairs.flat());
  const isLeft = (each: Member | Point): boolean => !matched.has(each);
  return [...pairs, ...match(members.filter(isLeft), spots.filter(isLeft), fits)];
}

function crossCheck(group: Group, expect: Expectation): Group {
  const { members, spots } = group;
  if (spots.listed.length === 0) return group;
  const areOne = (a: Point | undefined, b: Point | undefined): boolean => !!a && !!b && spots.areOne(a, b);
  const fits = ({ trace, rejected }: Member, point: Point | undefined): boolean =>
    !areOne(rejected, point) && (expect(trace)?.some((each) => areOne(each, point)) ?? false);
  const followed = members.filter(
    ({ weight, claim, trace }) => weight === WEIGHT.seen && claim !== 'off' && expect(trace),
  );
  const held = members.flatMap((member) => (followed.includes(member) ? [] : (pointOf(member) ?? [])));
  const matches = new Map(match(followed, spots.freeOf(held), fits));

  const checked = members.map((member): Member => {
    const [point, spot] = [pointOf(member), matches.get(member)];
    if (!followed.includes(member) || areOne(point, spot)) return member;
    const rivals = members.filter((other) => other !== member && areOne(point, matches.get(other) ?? pointOf(other)));
    const isAstray = !fits(member, point);
    // A list can hold a spot too many, so a claim that is expected and undisputed stands.
    if (spot && (isAstray || rivals.length > 0)) return { ...member, claim: spot };
    return isAstray && rivals.some((rival) => fits(rival, point)) ? { ...member, weight: WEIGHT.guess } : member;
  });
  return { ...group, members: checked };
}

export function crossChecked(groups: Group[]): Group[] {
  const expect = fitPhotos(
    groups
      .flatMap(({ members }) => members)
      .flatMap((member) => {
        const [trace, now] = [member.trace, pointOf(member)];
        return trace && now ? { trace, now } : [];
      }),
  );
  return groups.map((group) => crossCheck(group, expect));
}
