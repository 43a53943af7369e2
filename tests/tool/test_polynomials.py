"""Polynomials and sums of squares, against optima that are found without them."""

import math
import random
import re

from test_language import LanguageTest
from tool_case import EXAMPLES


def least_near(function, point):
    """By a compass search."""
    step = 0.25
    while step > 1e-8:
        moves = [
            [*point[:k], point[k] + sign * step, *point[k + 1 :]]
            for k in range(len(point))
            for sign in (-1, 1)
        ]
        best = min(moves, key=lambda move: function(*move))
        if function(*best) < function(*point):
            point = best
        else:
            step /= 2
    return function(*point)


def value_of(text, **point):
    """Of a polynomial as the answer prints it."""
    total = 0
    for term in text.replace(" - ", " + -").split(" + "):
        product = -1 if term.startswith("-") else 1
        for factor in term.lstrip("-").split("*"):
            base, _, exponent = factor.partition("^")
            product *= (point[base] if base in point else float(base)) ** int(exponent or 1)
        total += product
    return total


def camel(x, y):
    return 4 * x**2 - 2.1 * x**4 + x**6 / 3 + x * y - 4 * y**2 + 4 * y**4


class Polynomials(LanguageTest):
    def test_the_camel_and_its_squares(self):
        least = min(least_near(camel, [x, y]) for x in (-2, 0, 2) for y in (-1, 1))
        self.assert_close(self.solve(EXAMPLES / "camel.cone")["objective"], least)
        printed = re.search(r"\ncamel = (.*)", self.stdout)[1]
        shown = self.run_tool("solve", EXAMPLES / "camel.cone", "--show", "below").stdout
        roots = re.findall(r"^  \((.*)\)\^2$", shown, re.M)
        for x, y in [(0, 0), (1, -1), (-0.5, 1.5)]:
            self.assert_close(value_of(printed, x=x, y=y), camel(x, y))
            squares = sum(value_of(root, x=x, y=y) ** 2 for root in roots)
            self.assert_close(squares, camel(x, y) - least)

    def test_a_large_constant_does_not_hide_a_square(self):
        model = self.write("wide.cone", "indeterminate t; subject to c: sos(1e8 + 4 * t^2);")
        shown = self.run_tool("solve", model, "--show", "c").stdout
        roots = re.findall(r"^  \((.*)\)\^2$", shown, re.M)
        self.assert_close(sum(value_of(root, t=1e4) ** 2 for root in roots), 5e8)

    def test_the_lorenz_bound_is_met_at_an_equilibrium(self):
        answer = self.solve(EXAMPLES / "lorenz.cone")
        self.assert_close(answer["objective"], 28 - 1)
        self.assertEqual(len(answer["model"]["variables"]["V"]["value"]), 3 + 6)
        self.assertRegex(self.stdout, r"\nV = .*x\[3\]\^2")

    def test_in_one_indeterminate_the_bound_is_the_minimum(self):
        for seed in range(8):
            rng = random.Random(seed)
            c = [rng.randint(-3, 3) for _ in range(rng.choice([2, 4, 6]))] + [1]

            def p(x, c=c):
                return sum(a * x**k for k, a in enumerate(c))

            found = self.solve(
                f"indeterminate x; param c[0..{len(c) - 1}] = {c}; var t; maximize o: t;"
                f"subject to s: sos(sum(k in 0..{len(c) - 1}) c[k] * x^k - t);"
            )
            self.assert_close(found["objective"], min(least_near(p, [x / 2]) for x in range(-8, 9)))

    def test_a_multiplier_keeps_to_the_circle(self):
        model = (
            "indeterminate x, y; var m polynomial([x, y], {0}); var t; maximize o: t;"
            "subject to s: sos(x + y - t + m * (x^2 + y^2 - 1));"
        )
        self.assert_close(self.solve(model)["objective"], -math.sqrt(2))

    def test_motzkins_polynomial_needs_a_factor(self):
        start = "indeterminate x, y; let p = x^4 * y^2 + x^2 * y^4 - 3 * x^2 * y^2 + 1;"
        self.assertEqual(self.solve(f"{start} subject to s: sos(p);")["status"], "infeasible")
        found = self.solve(f"{start} subject to s: sos((x^2 + y^2 + 1) * p);")
        self.assertEqual(found["status"], "optimal")

    def test_the_passes_prune_the_basis(self):
        self.solve(EXAMPLES / "camel.cone")
        stats = self.read_json("s.json")
        self.assertEqual(stats["before"]["psd"], [10])
        self.assertLess(sum(stats["after"]["psd"]), 10)
        self.assertGreater(len(stats["after"]["psd"]), 1)

    def test_calculus_on_vectors(self):
        self.solve(
            "indeterminate x, y; let p = x^2 * y - 2 * y; let g = derivative(p, [x, y]);"
            "let H = derivative(g, [x, y]); let q = [x, y]' * H * [x, y];"
            "let swapped = substitute(p, [x, y], [y, x + 1]); let at = evaluate(g, [x, y], [3, 2]);"
        )
        for line in ["g[2] = -2 + x^2", "H[1,2] = 2*x", "H[2,2] = 0", "q = 6*x^2*y"]:
            self.assertIn(f"\n{line}\n", self.stdout)
        self.assertIn("\nswapped = -2 - 2*x + y^2 + x*y^2\n", self.stdout)
        self.assertRegex(self.stdout, r"at\[1\] +12\n +at\[2\] +7\n")
