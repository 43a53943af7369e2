"""Families of LPs that grow with n, with the shapes that make presolvers take quadratic time.

A family returns its rows as (type, side), and its columns as (cost, upper bound, entries), with the
entries as (row, value). All columns are nonnegative. Each has about 5 n nonzeros.
"""

import random


def long_rows(n):
    """Four rows hold everything: singleton columns of every kind, and columns that join them."""
    rows = [("L", n), ("G", n // 2), ("E", n), ("L", 3 * n)]

    def columns():
        rng = random.Random(1)
        for j in range(3 * n):
            cost = 0 if j % 5 == 0 else rng.uniform(-1, 1)
            yield cost, 1 + j % 3, [(j % 4, rng.uniform(1, 2))]
        for j in range(n // 2):
            yield rng.uniform(0, 1), 4 * (j % 7), [(i, rng.uniform(1, 2)) for i in range(4)]

    return rows, columns()


def long_columns(n):
    """Three columns are in every row. The rows bound them, define slacks and repeat one another."""
    rows = [("ELG"[i % 3], (n + i, 3 * n - i, 1)[i % 3]) for i in range(n)]

    def columns():
        for k in range(3):
            yield k - 1, n, [(i, 1 + (i * (k + 1)) % 11) for i in range(n)]
        for i in range(n):
            yield i % 4, None, [(i, 1)]
            yield 1, i % 2, [(i, -1)]

    return rows, columns()


def star(n):
    """Doubleton equations tie n columns to one, and all of them share three long rows."""
    rows = [("E", i % 5) for i in range(n)] + [("L", 10 * n), ("G", n), ("L", 20 * n)]

    def columns():
        for i in range(n):
            yield 1, 20, [(i, 1), (n, 1), (n + 1, 1 + i % 2), (n + 2, 1 + i % 3)]
        yield -1, None, [(i, -1) for i in range(n)]
        yield -1, None, [(n, 1), (n + 1, 2), (n + 2, 1)]

    return rows, columns()


def chain(n):
    """Each reduction uncovers the next, of another kind, against the order of the rows."""
    kinds = [("L", 0), ("E", 0), ("G", 0)]
    rows = [kinds[i % 3] for i in range(n)] + [("L", n), ("G", -n)]

    def columns():
        for i in range(n + 1):
            links = [(k, value) for k, value in ((i - 1, -1), (i, 1)) if 0 <= k < n]
            links = [(k, -value if k % 3 == 2 else value) for k, value in links]
            yield -1, 0 if i == n else 9, [*links, (n, 1 + i % 2), (n + 1, -1 - i % 3)]
        for i in range(0, n, 3):
            yield -1, 5, [(i, 2), (n, 1), (n + 1, -1)]

    return rows, columns()


def network(n):
    """Flow along a narrow strip with shared capacities: aggregation fills in, and much survives."""
    nodes = n // 2
    rows = [("E", (i < 8) - (i >= nodes - 8)) for i in range(nodes)] + [("L", 6)] * (nodes // 4 + 1)

    def columns():
        rng = random.Random(2)
        for i in range(nodes - 1):
            for step in [1, *rng.sample(range(2, 30), rng.choice((0, 0, 3, 6)))]:
                if i + step < nodes:
                    entries = [(i, 1), (i + step, -1)] + [(nodes + i // 4, 1)] * (step > 1)
                    yield rng.randint(1, 20), None, entries

    return rows, columns()


FAMILIES = [long_rows, long_columns, star, chain, network]


def write_mps(family, n, path):
    rows, columns = family(n)
    bounds = []
    with path.open("w") as file:
        file.write("NAME generated\nROWS\n N cost\n")
        file.writelines(f" {kind} r{i}\n" for i, (kind, _) in enumerate(rows))
        file.write("COLUMNS\n")
        for j, (cost, upper, entries) in enumerate(columns):
            file.write(f" x{j} cost {cost:.8g}\n")
            file.writelines(f" x{j} r{i} {value:.8g}\n" for i, value in entries)
            if upper is not None:
                bounds.append(f" UP bound x{j} {upper}\n")
        file.write("RHS\n")
        file.writelines(f" rhs r{i} {side}\n" for i, (_, side) in enumerate(rows) if side)
        file.write("BOUNDS\n")
        file.writelines(bounds)
        file.write("ENDATA\n")


if __name__ == "__main__":
    import sys
    from pathlib import Path

    name, size, target = sys.argv[1:]
    write_mps({each.__name__: each for each in FAMILIES}[name], int(size), Path(target))
