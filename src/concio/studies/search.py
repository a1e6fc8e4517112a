"""Looks for the cheapest set of measures that meets a target.

It grows a retrofit where the checks are weakest, prunes it, and then tries to do without each of its measures. ζE is
not monotonic in the works, so a screening only ever rejects or ranks a choice: none is accepted but by a full
assessment. The trials, and so the answer, do not depend on how many workers there are.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import combinations, islice
from math import inf

from concio.assessment.requirements import NOTICEABLE
from concio.studies.measures import Measure, cost_of
from concio.studies.trial import REST, Area, Outcome, Place

Choice = frozenset[int]
"""Positions among the measures."""
Request = tuple[Choice, tuple[Area, ...] | None, float]
"""A choice, the areas to screen or None for all, and the ζE under which a screening may stop."""
WAVE = 6
"""How many trials are made before any is looked at."""
MENDS = 3
"""How many weak areas are mended between two full assessments."""
GRACE = 600
"""The trials beyond the budget that growing the first retrofit may take."""
WORTHWHILE = 0.02
"""The least share of what an area lacks that a step must gain."""
FEW_FACADES = 6
"""Up to so many, an external frame is tried on every set of its facades."""
NOTHING: Choice = frozenset()


@dataclass
class Search:
    measures: Sequence[Measure]
    touching: Mapping[str, set[str]]
    """For each wall, those that it meets."""
    target: float
    budget: int
    """The trials after which it stops improving. The first retrofit may take more."""
    run: Callable[[Sequence[Request]], list[Outcome]]
    tried: dict[Request, Outcome] = field(default_factory=dict)
    proved: bool = False
    stuck: tuple[Area, Choice] | None = None
    """A wall that no works bring to the target, and the choice with which that was found."""

    def cost(self, choice: Iterable[int]) -> float:
        return cost_of(self.measures[index] for index in choice)

    def _order(self, choice: Choice) -> tuple[float, list[int]]:
        return self.cost(choice), sorted(choice)

    def _ask(self, choices: Sequence[Choice], areas: Sequence[Area] | None, stop: float = 0.0) -> list[Outcome]:
        return self._answers([(choice, tuple(areas) if areas else None, stop) for choice in choices])

    def _answers(self, requests: Sequence[Request]) -> list[Outcome]:
        asked = [
            (choice, None, 0.0)
            if not areas or REST in areas or (choice, None, 0.0) in self.tried
            else (choice, areas, stop)
            for choice, areas, stop in requests
        ]
        new = [request for request in dict.fromkeys(asked) if request not in self.tried]
        self.tried.update(zip(new, self.run(new), strict=True))
        return [self.tried[request] for request in asked]

    def full(self, choice: Choice) -> Outcome:
        return self._ask([choice], None)[0]

    def sound(self, outcome: Outcome) -> bool:
        """Whether it finished, and keeps the static checks that the existing building passes."""
        return outcome.zeta is not None and not (outcome.static is False and self.full(NOTHING).static)

    def meets(self, choice: Choice) -> bool:
        outcome = self.full(choice)
        return self.sound(outcome) and (outcome.zeta or 0.0) >= self.target

    def assessed(self) -> list[tuple[Choice, float]]:
        """The sound choices that were assessed in full, with their ζE, from the cheapest."""
        found = [(c, each.zeta or 0.0) for (c, areas, _), each in self.tried.items() if not areas and self.sound(each)]
        return sorted(found, key=lambda entry: self._order(entry[0]))

    def best(self) -> Choice:
        """The cheapest that meets the target, or else the cheapest of those that come closest."""
        found = self.assessed() or [(NOTHING, 0.0)]
        level = min(self.target, max(zeta for _, zeta in found))
        return next(choice for choice, zeta in found if zeta >= level - (NOTICEABLE if level < self.target else 0))

    def solve(self) -> Choice:
        if self.meets(NOTHING):
            self.proved = True
            return NOTHING
        self._reach(NOTHING)
        # Where the target is out of reach, the closest choice too is rid of what it does not need.
        if self.sound(self.full(best := self.best())):
            level = self.target if self.meets(best) else max(zeta for _, zeta in self.assessed()) - NOTICEABLE
            replace(self, target=level)._prune(best, whatever_it_takes=True)
        self._reframe()
        if self.meets(self.best()):
            self._improve()
        self._exhaust()
        return self.best()

    def _reach(self, start: Choice) -> None:
        """Looks for any retrofit that meets the target, or else comes close."""
        if self._grow(start, NOTHING, inf) is not None:
            return
        if self.stuck:
            # ζE can be no more than that wall's, so nothing else is worth raising further.
            area, choice = self.stuck
            level = self._ask([choice], [area])[0].least(area) - NOTICEABLE / 2
            replace(self, target=level, stuck=None)._reach(choice)
            return
        for each in self._everywhere():
            if replace(self)._grow(each, NOTHING, inf) is not None:
                return
            if self._spent():
                break
        self._climb()

    def _spent(self, grace: int = 0) -> bool:
        return len(self.tried) >= self.budget + grace

    def _with(self, choice: Choice, more: Iterable[int]) -> Choice:
        """The new measures displace those that they exclude."""
        kept = set(choice)
        for new in sorted(more):
            kept = {old for old in kept if not self.measures[old].excludes(self.measures[new])} | {new}
        return frozenset(kept)

    def _groups(self, among: Iterable[int], *keys: str) -> list[Choice]:
        """The measures that share their technique and the attributes `keys`."""
        groups: dict[tuple[object, ...], set[int]] = {}
        for index in sorted(among):
            measure = self.measures[index]
            groups.setdefault((measure.offer.number, *(getattr(measure, key) for key in keys)), set()).add(index)
        return list(map(frozenset, groups.values()))

    def _everywhere(self) -> Iterator[Choice]:
        """Starts for a building that small steps do not help: each technique throughout, then all of them."""
        everything = range(len(self.measures))
        yield from sorted(self._groups(everything), key=self._order)
        yield self._with(NOTHING, everything)

    def _near(self, places: Iterable[Place], free: Iterable[int], by_ties: bool) -> set[int]:
        """The measures on these places. A wall is held by the ties along the walls that it meets."""
        wanted = set(places)
        across = {(other, storey) for wall, storey in wanted for other in self.touching.get(wall, ())}

        def is_near(measure: Measure) -> bool:
            own = across if by_ties and measure.offer.change.technique == "ties" else wanted
            if not measure.place or not measure.storey:
                return not measure.storey or any(storey in (measure.storey, "") for _, storey in wanted)
            return not own.isdisjoint({(measure.place, measure.storey), (measure.place, "")})

        return {index for index in free if is_near(self.measures[index])}

    def _moves(self, outcome: Outcome, areas: Sequence[Area], free: Choice) -> Iterator[list[Choice]]:
        """Sets of measures to add: first where the weakest checks point, then farther afield."""
        weak = [[each for each in outcome.findings.get(area, ()) if each.zeta < self.target] for area in areas]
        local = areas[0][0] == "wall"
        first = self._near((p for own in weak for each in own[:1] for p in each.places[:4]), free, local)
        blamed = self._near((p for own in weak for each in own for p in each.places), free, local)
        singles = [] if local and len(blamed) > 4 * WAVE else self._groups(first, "place", "storey")
        yield [*singles, *self._groups(first), *self._groups(blamed, "storey"), *self._groups(blamed)]
        anywhere = free
        if local:
            names = {areas[0][1], *self.touching.get(areas[0][1], ())}
            free = frozenset(self._near(((name, "") for name in names), free, False))
        few = self._groups(free, "place", "storey") if len(free) <= 4 * WAVE else []
        yield [*few, *self._groups(free, "storey"), *self._groups(free), self._with(NOTHING, blamed)]
        if local:
            # Works far from a wall change the building's period, and so the earthquake at the wall's height.
            yield [*self._groups(anywhere), self._with(NOTHING, anywhere)]

    def _best_move(self, choice: Choice, moves: list[Choice], areas: Sequence[Area], ceiling: float) -> Choice | None:
        """The one that gains most for its cost. A dear one is not tried if even a cure would not pay."""
        lack = self._ask([choice], areas)[0].shortfall(areas, self.target)
        ranked = sorted({move for move in moves if move}, key=self._order)
        ranked = [move for move in ranked if self.cost(self._with(choice, move)) < ceiling]
        best, yield_ = None, 0.0
        while wave := [move for move in ranked[:WAVE] if lack / self.cost(move) > yield_]:
            del ranked[:WAVE]
            for move, outcome in zip(wave, self._ask([self._with(choice, m) for m in wave], areas), strict=True):
                gain = lack - outcome.shortfall(areas, self.target)
                if gain > WORTHWHILE * lack and gain / self.cost(move) > yield_:
                    best, yield_ = move, gain / self.cost(move)
        return best

    def _harmful(self, choice: Choice, areas: Sequence[Area]) -> Choice:
        """The part of a choice that the areas are best off without, if any: works for one check may spoil another."""
        cuts = sorted({*self._groups(choice), *self._groups(choice, "storey")}, key=self._order)
        lack, *left = (o.shortfall(areas, self.target) for o in self._ask([choice, *(choice - c for c in cuts)], areas))
        return cuts[left.index(min(left))] if min(left, default=inf) < (1 - WORTHWHILE) * lack else NOTHING

    def _grow(self, choice: Choice, banned: Choice, ceiling: float) -> Choice | None:
        """None where no move helps, or the cost would reach `ceiling`."""
        while not self.meets(choice):
            outcome, before = self.full(choice), choice
            weak = sorted((a for a in outcome.findings if outcome.least(a) < self.target), key=outcome.least)
            walls: list[list[Area]] = [[area] for area in weak if area[0] == "wall"]
            pushes = [area for area in weak if area[0] == "push"][:2]
            # Ties change the curves, so the walls are held first.
            for areas in walls[:MENDS] or ([pushes] if pushes else [weak] if weak else []):
                while (seen := self._ask([choice], areas)[0]).shortfall(areas, self.target):
                    if self._spent(0 if ceiling < inf else GRACE):
                        return None
                    free = frozenset(range(len(self.measures))) - choice - banned
                    found = (self._best_move(choice, moves, areas, ceiling) for moves in self._moves(seen, areas, free))
                    if move := next(filter(None, found), None):
                        grown = self._with(choice, move)
                    elif areas[0][0] != "wall" or ceiling < inf:
                        return None
                    elif (grown := choice - self._harmful(choice, areas)) == choice:
                        self.stuck = areas[0], choice
                        return None
                    choice, banned = grown, banned | (choice - grown)
                    if areas[0][0] != "wall":
                        break
            if choice == before:
                return None
        return choice

    def _climb(self) -> None:
        """From the closest choice, adds or takes out one measure at a time: more works may lower ζE."""
        while not self.meets(choice := self.best()):
            outcome = self.full(choice)
            areas = sorted(outcome.findings, key=outcome.least)[:2]
            steps = [choice - {index} for index in sorted(choice)]
            steps += [self._with(choice, {index}) for index in range(len(self.measures)) if index not in choice]
            while self.best() == choice:
                if not steps or not areas or self._spent():
                    return
                wave, steps = steps[:WAVE], steps[WAVE:]
                seen = [min(map(each.least, areas)) for each in self._ask(wave, areas)]
                if max(seen) > (outcome.zeta or 0.0) + NOTICEABLE:
                    self.full(wave[seen.index(max(seen))])

    def _watched(self, outcome: Outcome, changed: Iterable[int]) -> tuple[Area, ...]:
        """Where the loss of some measures would show first. The weakest wall feels any change in the period."""
        walls: set[str] = set()
        for measure in (self.measures[index] for index in changed):
            tie = measure.offer.change.technique == "ties"
            walls |= self.touching.get(measure.place, set()) if tie else {measure.place}
        ranked = sorted(outcome.findings, key=outcome.least)
        standing = [area for area in ranked if area[0] == "wall"]
        own = [area for area in standing if area[1] in walls or area == standing[0]]
        return (*own[:4], *[area for area in ranked if area[0] == "push"][:2])

    def _first_sound(self, candidates: Sequence[tuple[Choice, tuple[Area, ...]]]) -> tuple[Choice | None, set[Choice]]:
        """The first that meets the target, and those that were found not to."""
        screened = self._answers([(choice, areas, self.target) for choice, areas in candidates])
        failed = {c for (c, areas), seen in zip(candidates, screened, strict=True) if self._fails(seen, areas)}
        for choice in (choice for choice, _ in candidates if choice not in failed):
            if self.meets(choice):
                return choice, failed
            failed.add(choice)
        return None, failed

    def _fails(self, screened: Outcome, areas: Sequence[Area]) -> bool:
        found = [area for area in areas if area in screened.findings]
        return screened.failure is not None or any(screened.least(area) < self.target for area in found)

    def _prune(self, choice: Choice, whatever_it_takes: bool = False) -> Choice:
        """Takes out what is not needed, the dearest first."""
        needed: set[Choice] = set()
        while whatever_it_takes or not self._spent():
            cuts = {
                cut
                for keys in ((), ("storey",), ("place",), ("place", "storey"))
                for cut in self._groups(choice, *keys)
            }
            open_cuts = [cut for cut in cuts if not any(part <= cut for part in needed)]
            if not (wave := sorted(open_cuts, key=self._order, reverse=True)[:WAVE]):
                break
            outcome = self.full(choice)
            less, failed = self._first_sound([(choice - cut, self._watched(outcome, cut)) for cut in wave])
            needed |= {cut for cut in wave if choice - cut in failed}
            choice = choice if less is None else less
        return choice

    def _frames(self) -> Iterator[Choice]:
        """Each size of external frame on each set of its facades; of many, on one or two, all, or all but one."""
        for own in self._groups(index for index, each in enumerate(self.measures) if each.offer.rule.host == "facades"):
            for count in range(1, len(own) + 1):
                if len(own) <= FEW_FACADES or count <= 2 or count >= len(own) - 1:
                    yield from map(frozenset, combinations(sorted(own), count))

    def _reframe(self) -> None:
        """Tries the cheaper external frames, alone and with the other works of the best retrofit.

        One facade twists the building and two opposite ones do not, so no path of single steps leads to the best.
        """
        best, frames = self.best(), set(self._frames())
        others, ceiling = best.difference(*frames), self.cost(best) if self.meets(best) else inf
        left = sorted((c for c in frames | {others | c for c in frames} if self.cost(c) < ceiling), key=self._order)
        if (found := self._cheapest(left, self._spent)) is not None:
            self._prune(found)

    def _cheapest(self, choices: Sequence[Choice], give_up: Callable[[], bool] = bool) -> Choice | None:
        """The first that meets the target."""
        existing = self.full(NOTHING)
        # With the target out of reach each is assessed in full, to find the one that comes closest.
        areas = tuple(sorted(existing.findings, key=existing.least)[:2]) if self.meets(self.best()) else ()
        for start in range(0, len(choices), WAVE):
            if give_up():
                break
            if (found := self._first_sound([(each, areas) for each in choices[start : start + WAVE]])[0]) is not None:
                return found
        return None

    def _improve(self) -> None:
        """Bans a part of the best retrofit, the dearest first, and grows a cheaper one without it."""
        done: set[tuple[Choice, Choice]] = set()
        while not self._spent():
            choice = self.best()
            parts = {*self._groups(choice, "place", "storey"), *self._groups(choice, "place"), *self._groups(choice)}
            if not (left := [part for part in parts if (choice, part) not in done]):
                return
            part = max(left, key=self._order)
            done.add((choice, part))
            # Pruning may win back what growing overshoots.
            if (grown := self._grow(choice - part, part, 1.25 * self.cost(choice))) is not None:
                self._prune(grown)

    def _cheaper(self, ceiling: float, choice: Choice = NOTHING, start: int = 0) -> Iterator[Choice]:
        yield choice
        for index in range(start, len(self.measures)):
            allowed = not any(self.measures[index].excludes(self.measures[other]) for other in choice)
            if allowed and self.cost(more := choice | {index}) < ceiling:
                yield from self._cheaper(ceiling, more, index + 1)

    def _exhaust(self) -> None:
        """Tries every cheaper choice, if the budget has room for them all."""
        best, room = self.best(), min(self.budget - len(self.tried), 100_000)
        if not self.meets(best) and 2 ** min(len(self._with(NOTHING, range(len(self.measures)))), 20) > room:
            return
        ceiling = self.cost(best) * (1 - 1e-9) if self.meets(best) else inf
        if len(left := list(islice(self._cheaper(ceiling), max(room, 0) + 1))) > room:
            return
        if (found := self._cheapest(sorted(left, key=self._order))) is not None:
            ceiling = self.cost(found) * (1 - 1e-9)
        # A choice whose analysis broke off has not been shown to fall short.
        self.proved = not any(each.undecided and self.cost(c) < ceiling for (c, _, _), each in self.tried.items())
