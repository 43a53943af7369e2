"""Logic, products with binaries and piecewise-linear functions, against brute force."""

import itertools
import random

from test_language import LanguageTest
from tool_case import EXAMPLES

BOX = list(itertools.product(range(-2, 4), range(-2, 4), (0, 1), (0, 1)))
VARIABLES = "var x[1..2] >= -2, <= 3, integer; var z[1..2] binary;"


def random_form(rng):
    """As text, and as a function of (x[1], x[2], z[1], z[2])."""
    a, b, c, d = (rng.randint(-3, 3) for _ in range(4))
    text = f"{a} * x[1] + {b} * x[2] + {c} * z[1] * (x[2] - 1) + {d} * z[1] * z[2]"
    return text, lambda p: a * p[0] + b * p[1] + c * p[2] * (p[1] - 1) + d * p[2] * p[3]


def random_comparison(rng):
    text, form = random_form(rng)
    side = rng.randint(-4, 4)
    return rng.choice(
        [
            (f"{text} <= {side}", lambda p: form(p) <= side),
            (f"{text} >= {side}", lambda p: form(p) >= side),
            (f"{text} == {side}", lambda p: form(p) == side),
            (f"{side} <= {text} <= {side + 2}", lambda p: side <= form(p) <= side + 2),
            (f"x <= {side}", lambda p: max(p[:2]) <= side),
            (f"{side} > 0", lambda _: side > 0),
            (f"exists(i in 1..2) x[i] >= {side}", lambda p: max(p[:2]) >= side),
            (f"forall(k in 1..2) x[k] >= {side}", lambda p: min(p[:2]) >= side),
        ]
    )


def random_formula(rng, depth):
    if depth == 0:
        return random_comparison(rng)
    parts = [random_formula(rng, rng.randrange(depth)) for _ in range(rng.randint(2, 3))]
    texts = [f"({text})" for text, _ in parts]
    tests = [test for _, test in parts]
    u, v = rng.randint(0, 1), rng.randint(0, 1)
    return rng.choice(
        [
            (" or ".join(texts), lambda p: any(test(p) for test in tests)),
            (" or ".join(texts), lambda p: any(test(p) for test in tests)),
            (" and ".join(texts), lambda p: all(test(p) for test in tests)),
            (f"z[2] == {v} ==> {texts[0]}", lambda p: p[3] != v or tests[0](p)),
            (
                f"z[1] == {u} and z[2] == {v} ==> {texts[0]}",
                lambda p: p[2:] != (u, v) or tests[0](p),
            ),
        ]
    )


def interpolate(x, points, values):
    k = next(k for k in range(1, len(points)) if x <= points[k])
    share = (x - points[k - 1]) / (points[k] - points[k - 1])
    return values[k - 1] + share * (values[k] - values[k - 1])


def random_graph(rng):
    points = sorted(rng.sample(range(-6, 7), rng.randint(2, 5)))
    slopes = [rng.randint(-4, 4) for _ in points[1:]]
    if (order := rng.randrange(3)) < 2:
        slopes.sort(reverse=order == 1)
    rises = (
        slope * (b - a) for slope, (a, b) in zip(slopes, itertools.pairwise(points), strict=True)
    )
    return points, list(itertools.accumulate(rises, initial=rng.randint(-3, 3)))


class BruteForce(LanguageTest):
    def assert_least(self, model, candidates, *options):
        with self.subTest(model):
            self.run_tool("solve", self.write("m.cone", model), "--solution", "a.json", *options)
            answer = self.read_json("a.json")
            self.assertEqual(answer["status"], "optimal" if candidates else "infeasible")
            if candidates:
                self.assert_close(answer["objective"], min(candidates))


class Logic(BruteForce):
    def test_seeded_formulas(self):
        for seed in range(60):
            rng = random.Random(seed)
            (first, holds), (second, also_holds) = (random_formula(rng, 3) for _ in range(2))
            text, cost = random_form(rng)
            self.assert_least(
                f"{VARIABLES} let cost = {text}; minimize o: cost;"
                f"subject to a: {first}; subject to b: {second};",
                [cost(p) for p in BOX if holds(p) and also_holds(p)],
            )

    def test_the_best_sequence_of_jobs(self):
        def waiting(order):
            now = total = 0
            for takes, ready, weight in order:
                now = max(now, ready) + takes
                total += weight * now
            return total

        jobs = zip([4, 2, 6, 3, 5], [0, 3, 1, 6, 2], [2, 5, 1, 4, 3], strict=True)
        orders = [waiting(order) for order in itertools.permutations(jobs)]
        self.assert_least((EXAMPLES / "sequence.cone").read_text(), orders)


class Piecewise(BruteForce):
    def test_seeded_functions_in_each_place(self):
        for seed in range(25):
            rng = random.Random(seed)
            points, values = random_graph(rng)
            graph = [(x, interpolate(x, points, values)) for x in range(points[0], points[-1] + 1)]
            tilt, level = rng.randint(-3, 3), rng.choice(values)
            start = f"var x integer; let f = piecewise(x, {points}, {values});"
            relation, holds = rng.choice(
                [("<=", level.__ge__), (">=", level.__le__), ("==", level.__eq__)]
            )
            sign = rng.choice([-1, 1])
            self.assert_least(
                f"{start} minimize o: {sign} * f + {tilt} * x;subject to c: f {relation} {level};",
                [sign * f + tilt * x for x, f in graph if holds(round(f))],
            )
            self.assert_least(
                f"{start} minimize o: pos({sign} * f - 1) + {tilt} * x;",
                [max(sign * f - 1, 0) + tilt * x for x, f in graph],
            )

    def test_the_relaxation_is_the_convex_hull(self):
        """In each direction it then reaches exactly as far as the corners do."""
        for seed in range(15):
            rng = random.Random(seed)
            points, values = random_graph(rng)
            a, b = rng.randint(-5, 5), rng.choice([-1, 1])
            self.assert_least(
                f"var x; var y; minimize o: {a} * x + {b} * y;"
                f"subject to c: y == piecewise(x, {points}, {values});",
                [a * x + b * y for x, y in zip(points, values, strict=True)],
                "--relax",
            )

    def test_a_tariff_from_a_file_is_as_tight_as_one_by_hand(self):
        """The bound is that of the same model with a variable and a binary for each piece."""
        found = self.solve(EXAMPLES / "supply" / "supply.cone", "--relax")
        self.assert_close(found["objective"], 20770378.94, 1e-9)

    def test_a_product_of_binaries_is_a_binary(self):
        self.assert_least(
            "var z binary; var w binary; var x >= -3, <= 5;"
            "minimize o: z * (1 - w) * x + z - 2 * z * w * x + 8 * w;",
            [
                z * (1 - w) * x + z - 2 * z * w * x + 8 * w
                for z, w, x in itertools.product((0, 1), (0, 1), (-3, 5))
            ],
        )

    def test_the_tariff(self):
        def bill(tonnes, paid):
            return interpolate(tonnes, [0, 100, 300, 600], paid) + 90

        bills = [
            bill(north, [0, 500, 1300, 2200]) + bill(700 - north, [0, 560, 1260, 2310])
            for north in range(150, 551)
        ]
        self.assert_least((EXAMPLES / "tariff.cone").read_text(), bills)
